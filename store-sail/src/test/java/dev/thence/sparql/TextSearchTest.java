package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.storage.file.Disk;
import dev.thence.store.Store;
import dev.thence.store.layer.Tuning;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IORunnable;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextSearchTest {
    private static final String PREFIX = "PREFIX search: <http://www.openrdf.org/contrib/lucenesail#> ";
    private static final List<String> WORDS = List.of("mango", "lime", "neem", "fig", "date", "plum");

    @TempDir
    Path folder;

    private Tuning tuning = Tuning.standard();
    private ThenceSail sail;
    private SailRepositoryConnection connection;

    @BeforeEach
    void open() {
        sail = ThenceSail.over(new Store(folder, true, tuning, new Disk()));
        connection = new SailRepository(sail).getConnection();
    }

    @AfterEach
    void close() {
        connection.close();
        sail.shutDown();
    }

    private void add(String turtle) {
        Stores.add(sail.store(), turtle);
    }

    private static List<String> rows(RepositoryConnection from, String query) {
        try (TupleQueryResult result =
                from.prepareTupleQuery(PREFIX + Turtle.expand(query)).evaluate()) {
            return result.stream()
                    .map(row -> result.getBindingNames().stream()
                            .map(name -> row.getValue(name) == null
                                    ? "-"
                                    : row.getValue(name).stringValue().replace(Turtle.BASE, ""))
                            .collect(Collectors.joining(" ")))
                    .toList();
        }
    }

    private List<String> select(String variables, String pattern) {
        return rows(connection, "SELECT " + variables + " { " + pattern + " }");
    }

    private List<String> find(String search) {
        return select("?s", "?s search:matches [ search:query '''" + search.replace("\\", "\\\\") + " ''' ]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        mango                | a b
        mango lime           | a b c
        mango AND tree       | a
        +mango -tree         | b
        "mango tree"         | a
        "tree mango"         |
        "ripe tree"~1        | a
        man*                 | a b d
        *ngo                 | a b
        m?ngo                | a b
        /li.e/               | c
        mnago~               | a b
        (lime OR ripe) tree^2 | a c
        ÉLÈVE                | d
        eleves               | d
        élè*                 | d
        running              | e
        runs                 | e f
        strasse              | g
        Häuser               | g
        αθηνας               | h
        книга                | i
        東京                  | j
        京都                  | j k
        都京                  |
        タワー                 | j
        ﾀﾜｰ                  | j
        芒果                  | l
        芒果*                 | l
        서울                  | m
        ภาษา                 | n
        "to be"              | o
        école                | r
        "de l'école"         | r
        università           | s
        escola               | t
        x-ra*                | u
        x-ri*                |
        e-mai?               | v
        42                   |
        """)
    void findsWhatTheSyntaxAndTheLanguageSay(String search, String subjects) {
        add("""
            :a :p "A ripe mango tree" . :b :p "MANGO"@en-GB . :c :p "lime" . :d :p "les élèves mangent"@fr .
            :e :p "she runs"@EN . :f :p "runs" . :g :p "Haus an der Straße"@de . :h :p "ΑΘΉΝΑΣ" . :i :p "книги"@ru .
            :j :p "東京都のスカイタワービル"@ja . :k :p "京都" . :l :p "我喜欢吃芒果。"@zh-Hans . :m :p "서울특별시"@ko .
            :r :p "directeur de l'école"@fr . :s :p "dell’università"@it . :t :p "d'escola"@ca . :u :p "x-ray tube" . :v :p "e-mail"@en .
            :n :p "ภาษาไทย"@th . :o :p "to be or not to be"@en . :q :p 42 .""");
        assertThat(find(search)).containsExactlyInAnyOrder(subjects == null ? new String[0] : subjects.split(" "));
    }

    @Test
    void everyLanguageTagHasAnAnalyser() {
        add(Stream.of(Locale.getISOLanguages())
                .map(tag -> ":" + tag + " :p 'mango'@" + tag + " .")
                .collect(Collectors.joining(" ")));
        assertThat(find("mango")).hasSameSizeAs(Locale.getISOLanguages());
    }

    @Test
    void aSubjectMatchesOnceUnlessTheQueryTellsItsMatchesApart() {
        add(":a :p 'mango', 'a mango among many other words' ; :q 'mango' . :b :p 'mango and lime'");
        assertThat(
                        select(
                                "?s",
                                "?s search:matches [ a search:LuceneQuery ; search:query 'mango' ; search:score ?n ] FILTER(?n > 0)"))
                .containsExactly("a", "b");
        assertThat(select("?s ?p", "?s search:matches [ search:query 'mango' ; search:property ?p ]"))
                .containsExactlyInAnyOrder("a p", "a q", "b p");
        assertThat(select("?t", ":a search:matches [ search:query 'mango' ; search:snippet ?t ]"))
                .containsExactly("<B>mango</B>", "a <B>mango</B> among many other words");
    }

    @Test
    void aCloserSpellingScoresHigher() {
        add(":a :p 'mangle' . :b :p 'mango' . :c :p 'tango'");
        assertThat(
                        rows(
                                connection,
                                "SELECT ?s { ?s search:matches [ search:query 'mango~' ; search:score ?n ] } ORDER BY DESC(?n)"))
                .containsExactly("b", "c", "a");
    }

    @Test
    void nothingCapsTheHitsOrTheWordsThatAPatternStandsFor() {
        add(IntStream.range(0, 3000)
                .mapToObj(i -> ":s" + i + " :p 'word" + i + "' .")
                .collect(Collectors.joining(" ")));
        assertThat(find("word*")).hasSize(3000);
        assertThat(find("word~2")).hasSize(100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        <B>x</B> & mango <script>  | mango   | &lt;B&gt;x&lt;/B&gt; &amp; <B>mango</B> &lt;script&gt;
        Mangos "here"              | mang*   | <B>Mangos</B> &quot;here&quot;
        a mnago                    | mango~  | a <B>mnago</B>
        東京都のタワー                 | 京都     | 東<B>京都</B>のタワー
        """)
    void aSnippetMarksTheMatchAndEscapesTheRest(String text, String search, String snippet) {
        add(":a :p '" + text + "'@en");
        assertThat(select("?t", "?s search:matches [ search:query '" + search + "' ; search:snippet ?t ]"))
                .containsExactly(snippet);
    }

    @Test
    void aSnippetOfALongTextIsThePassageThatMatches() {
        add(":a :p '" + "filler words ".repeat(10_000) + "mango'");
        assertThat(select("?t", "?s search:matches [ search:query 'mango' ; search:snippet ?t ]")
                        .get(0))
                .endsWith("<B>mango</B>")
                .hasSizeLessThan(250);
    }

    @Test
    void itObeysRegimesAndGraphsAndJoinsWithOtherPatterns() {
        add(
                ":name sp rdfs:label . :a a :Tree . :z :wants 'lime' . :g { :a :name 'mango' } :h { :b rdfs:label 'mango lime' }");
        String labelled = "?s search:matches [ search:query 'mango' ; search:property rdfs:label ]";
        assertThat(select("?s", labelled)).containsExactly("a", "b");
        assertThat(select("?s ?g", "GRAPH ?g { " + labelled + " }")).containsExactly("a g", "b h");
        assertThat(select("?s", "GRAPH :h { " + labelled + " }")).containsExactly("b");
        assertThat(select("?s FROM :g", labelled)).containsExactly("a");
        assertThat(select("?s", "?s a :Tree . " + labelled)).containsExactly("a");
        assertThat(select("?s", labelled + " . ?s search:matches [ search:query 'lime' ]"))
                .containsExactly("b");
        assertThat(select("?s", "?s rdfs:label ?l FILTER NOT EXISTS { ?s search:matches [ search:query 'lime' ] }"))
                .containsExactly("a");
        assertThat(select(
                        "?s ?t",
                        "?s rdfs:label ?l OPTIONAL { ?s search:matches [ search:query 'lime' ; search:snippet ?t ] }"))
                .containsExactlyInAnyOrder("a -", "b mango <B>lime</B>");
        assertThat(select("?s", "?s search:matches [ search:query ?text ] . :z :wants ?text"))
                .containsExactly("z", "b");
        ((ThenceConnection) connection.getSailConnection()).setRegime(Regime.SIMPLE);
        assertThat(select("?s", labelled)).containsExactly("b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        search:query 'mango AND'                | Encountered the end
        search:query '"mango'                   | is malformed
        search:query 'title:mango'              | names a field
        search:query '*:*'                      | names a field
        search:query '/[a/'                     | is malformed
        search:query '/(a?b?c?)*a.{30}/'        | is malformed
        search:query ' '                        | is empty
        search:query ?unbound                   | takes a string
        search:score ?n                         | needs a search:query
        search:query 'a', 'b'                   | at most once
        search:query 'a' ; search:boost 2       | a text search takes
        """)
    void aMalformedSearchIsRefusedWithItsReason(String inside, String reason) {
        assertThatThrownBy(() -> select("?s", "?s search:matches [ " + inside + " ]"))
                .hasStackTraceContaining(InputException.class.getName())
                .hasMessageContaining(reason);
    }

    @Test
    void aSerializableSearchConflictsWithANewMatch() {
        connection.begin(IsolationLevels.SERIALIZABLE);
        assertThat(find("mango")).isEmpty();
        connection.add(Turtle.quad(":b :p :c"));
        add(":a :p 'mango'");
        assertThatThrownBy(connection::commit).hasCauseInstanceOf(SailConflictException.class);
        connection.rollback();
    }

    private void addMany(String word) {
        connection.add(IntStream.range(0, 25_000)
                .mapToObj(i -> Statements.statement(
                        Turtle.iri("s" + i % 100), RDFS.LABEL, Values.literal(word + " n" + i), null))
                .toList());
    }

    private List<Long> progressOfReopening(Runnable meanwhile, String search, int hits) {
        close();
        meanwhile.run();
        open();
        List<Long> totals = new ArrayList<>();
        sail.store().reportIndexingTo((what, done, total) -> totals.add(total));
        assertThat(find(search)).hasSize(hits);
        return totals;
    }

    @Test
    void theIndexIsBuiltByTheFirstSearchAndAgainIfItIsDamagedOrAnotherStores(@TempDir Path aside) throws IOException {
        File index = folder.resolve("text").toFile();
        addMany("mango");
        assertThat(index).doesNotExist();
        assertThat(progressOfReopening(() -> {}, "mango", 100)).isNotEmpty();
        assertThat(progressOfReopening(() -> {}, "mango", 100)).isEmpty();
        FileUtils.copyDirectory(index, aside.toFile());
        for (int file = 0; file < index.list().length; file++) {
            Path victim =
                    Stream.of(index.listFiles()).sorted().toList().get(file).toPath();
            assertThat(progressOfReopening(
                            ((IORunnable) () -> {
                                        byte[] bytes = Files.readAllBytes(victim);
                                        bytes[bytes.length / 2] ^= 1;
                                        Files.write(victim, bytes);
                                    })
                                    .asRunnable(),
                            "mango",
                            100))
                    .as(victim.toString())
                    .isNotEmpty();
        }
        close();
        FileUtils.cleanDirectory(folder.toFile());
        open();
        addMany("lime");
        FileUtils.copyDirectory(aside.toFile(), index);
        assertThat(progressOfReopening(() -> {}, "lime", 100)).isNotEmpty();
        assertThat(find("mango")).isEmpty();
    }

    @Test
    void aLargeTransactionSearchesItsOwnStringsAndLeavesNoneBehind() {
        connection.begin();
        addMany("mango");
        assertThat(find("mango")).hasSize(100);
        connection.rollback();
        assertThat(find("mango")).isEmpty();
        assertThat(folder.toFile().listFiles(File::isDirectory))
                .extracting(File::getName)
                .containsExactly("text");
    }

    @Test
    void compactionRemovesDeletedTextFromTheIndexToo() {
        addMany("secret");
        assertThat(find("secret")).hasSize(100);
        connection.clear();
        sail.store().compact();
        assertThat(folder.resolve("text")).doesNotExist();
    }

    static IntStream seeds() {
        return Seeds.range(15);
    }

    /** Some of the reopenings are of a copy of the folder, taken while it is open, as a crash would leave it. */
    @ParameterizedTest
    @MethodSource("seeds")
    void agreesWithAPlainScanThroughARandomHistory(int seed, @TempDir Path aside) throws IOException {
        Random random = Seeds.random(seed);
        tuning = Stores.TINY;
        close();
        open();
        for (int round = 0; round < 15; round++) {
            try (RepositoryConnection earlier = new SailRepository(sail).getConnection()) {
                earlier.begin(IsolationLevels.SNAPSHOT);
                change(earlier, random);
                connection.begin();
                change(connection, random);
                compare(connection, random);
                if (random.nextInt(4) == 0) {
                    connection.rollback();
                } else {
                    connection.commit();
                }
                if (random.nextInt(5) == 0) {
                    sail.store().compact();
                }
                compare(connection, random);
                compare(earlier, random);
                earlier.rollback();
            }
            if (random.nextInt(5) == 0) {
                Path crashed = aside.resolve("crash" + round);
                Store.backUp(folder, crashed);
                FileUtils.copyDirectory(
                        folder.resolve("text").toFile(), crashed.resolve("text").toFile());
                close();
                folder = crashed;
                open();
            }
        }
    }

    private static void change(RepositoryConnection target, Random random) {
        for (int i = random.nextInt(12); i > 0; i--) {
            String words = random.ints(3, 0, WORDS.size()).mapToObj(WORDS::get).collect(Collectors.joining(" "));
            Statement quad = Turtle.quad(
                    random.nextInt(10) == 0
                            ? ":p1 sp :p0"
                            : ":g" + random.nextInt(2) + " { :s" + random.nextInt(9) + " :p" + random.nextInt(2) + " '"
                                    + words + "'" + (random.nextBoolean() ? "@en" : "") + " }");
            if (random.nextInt(3) == 0) {
                target.remove(quad.getSubject(), quad.getPredicate(), null);
            } else {
                target.add(quad);
            }
        }
    }

    private static void compare(RepositoryConnection from, Random random) {
        String phrase = WORDS.get(random.nextInt(WORDS.size()))
                + (random.nextBoolean() ? "" : " " + WORDS.get(random.nextInt(WORDS.size())));
        assertThat(rows(
                        from,
                        "SELECT ?s ?p ?g { GRAPH ?g { ?s search:matches [ search:query '\"" + phrase
                                + "\"' ; search:property ?p ] } }"))
                .containsExactlyInAnyOrderElementsOf(rows(
                        from,
                        "SELECT DISTINCT ?s ?p ?g { GRAPH ?g { ?s ?p ?o } FILTER(isLiteral(?o) && CONTAINS(?o, '"
                                + phrase + "')) }"));
    }
}
