package dev.thence.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Turtle;
import dev.thence.spark.SparkDataset;
import dev.thence.spark.Sparks;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.TableFiles;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.Tasks;
import dev.thence.term.Vocabulary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.data.GenericRecord;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThenceSparkTest {
    private record Outcome(int status, String out, String err) {
        String ok() {
            assertThat(status).as(err).isZero();
            return out;
        }

        String refused() {
            assertThat(status).as(out + err).isEqualTo(2);
            return err;
        }
    }

    @TempDir
    static Path shared;

    private static Path orchard;

    @TempDir
    Path folder;

    @BeforeAll
    static void load() {
        orchard = shared.resolve("the orchard #1");
        run("load", orchard, "../examples").ok();
    }

    private static Outcome run(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = ThenceSpark.run(
                Sparks.session(Map.of(Cluster.Size.SPLIT_BYTES, 1000)),
                out,
                new PrintStream(err, true, UTF_8),
                Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    private static String chain(int lines, String ending) {
        return IntStream.range(0, lines)
                .mapToObj(i -> "_:n" + i + " <urn:next> _:n" + (i + 1) + " ." + ending)
                .collect(Collectors.joining());
    }

    @Test
    void theManualsExamplesPrintWhatItShows() throws IOException {
        List<java.util.regex.MatchResult> commands = java.util.regex.Pattern.compile(
                        "(?s)\\$ \\./thence-spark ((?:'[^']*'|[^'\n])*+)\n(.*?)(?=\\$ \\./|```)")
                .matcher(Files.readString(Path.of("../docs/spark.md")))
                .results()
                .toList();
        assertThat(commands).isNotEmpty();
        for (java.util.regex.MatchResult command : commands) {
            Object[] words = java.util.regex.Pattern.compile("'([^']*)'|\\S+")
                    .matcher(command.group(1))
                    .results()
                    .map(word -> word.group(1) == null ? word.group() : word.group(1))
                    .map(word -> word.startsWith("data/")
                            ? folder.resolve(word)
                            : word.matches("(docs/)?examples.*") ? "../" + word : word)
                    .toArray();
            assertThat(run(words).ok().replace(folder + "/", ""))
                    .as(command.group(1))
                    .isEqualTo(command.group(2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void theTasksThatSplitAFileReadEachLineOnceAndShareItsBlankNodes(String ending) {
        Path dataset = folder.resolve("data");
        String file = Sparks.file(
                folder, "chain.nt", "\uFEFF" + chain(150, ending) + "_:n0 <urn:text> \"" + "é".repeat(1500) + "\" .");
        assertThat(run("load", dataset, file).ok()).isEqualTo("Read 151 statements, and added 151.\n");
        assertThat(run("query", dataset, "SELECT (COUNT(*) AS ?n) { ?a <urn:next>/<urn:next> ?c }", "--format", "csv")
                        .ok())
                .isEqualTo("n\r\n149\r\n");
        assertThat(run("delete", dataset, file).ok()).isEqualTo("Read 151 statements, and deleted 151.\n");
    }

    @Test
    void aFileThatHasChangedHasBlankNodesOfItsOwn() {
        Path dataset = folder.resolve("data");
        run("load", dataset, Sparks.file(folder, "today.nt", chain(1, "\n"))).ok();
        Outcome delete = run("delete", dataset, Sparks.file(folder, "today.nt", chain(2, "\n")));
        assertThat(delete.ok()).endsWith("deleted 0.\n");
        assertThat(run("load", dataset, folder.resolve("today.nt")).ok()).endsWith("added 2.\n");
    }

    @Test
    void aBadLineIsNamedAndNothingIsCommitted() {
        String good = Sparks.file(folder, "good.ttl", "<urn:a> <urn:b> <urn:c> .");
        String bad = Sparks.file(folder, "bad.nt", chain(120, "\r\n") + "<urn:a> <urn:b> .\n" + chain(50, "\n"));
        String before = run("stats", orchard).ok();
        assertThat(run("load", orchard, good, bad).refused()).startsWith("thence-spark: " + bad + ", line 121: ");
        assertThat(run("stats", orchard).ok()).isEqualTo(before);
        assertThat(run("load", folder.resolve("new"), bad).refused()).contains("line 121");
        assertThat(folder.resolve("new")).doesNotExist();
    }

    @Test
    void aFileWarnsOnceWithItsOwnLine() {
        String file = Sparks.file(
                folder, "relative.nt", chain(100, "\n") + ("<a> <urn:b> <urn:c> .\n" + chain(40, "\n")).repeat(3));
        assertThat(run("load", folder.resolve("data"), file).err().lines())
                .singleElement()
                .asString()
                .startsWith("warning: " + file + ", line 101: <a> is relative");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ASK { SERVICE <http://127.0.0.1:1/> { ?s ?p ?o } }                                  | rdfs   | SERVICE is not supported on Spark
            ASK {}                                                                              | owl-rl | the regime owl-rl is not supported
            ASK {}                                                                              | rules  | the regime rules is not supported
            PREFIX s: <http://www.openrdf.org/contrib/lucenesail#> ASK { ?s s:matches [ s:query "a" ] } | rdfs | text search is not supported
            ASK { ?s <http://jena.apache.org/ARQ/list#member> ?o }                              | rdfs   | the property function <http://jena.apache.org/ARQ/list#member>
            ASK FROM <http://www.ontotext.com/explicit> {}                                      | rdfs   | the special graph <http://www.ontotext.com/explicit>
            ASK { FILTER EXISTS { FILTER(<urn:f>(1)) } }                                        | rdfs   | unknown function <urn:f>
            SELECT (<http://www.opengis.net/def/function/geosparql/aggUnion>(?o) AS ?all) { ?s ?p ?o } | rdfs | aggUnion
            SELECT * {                                                                          | rdfs   | line 1
            """)
    void whatIsNotSupportedIsRefusedByName(String query, String regime, String cause) {
        assertThat(run("query", orchard, query, "--regime", regime).refused()).contains(cause);
    }

    @Test
    void aPlaceThatIsNotWhatItShouldBeIsLeftAlone() throws IOException {
        String file = Sparks.file(folder, "a.ttl", "");
        assertThat(run("load", folder, file).refused()).contains("is not a data set and is not an empty folder");
        assertThat(run("delete", folder.resolve("absent"), file).refused()).contains("there is no data set");
        assertThat(run("load", orchard, folder.resolve("absent.nt")).refused()).contains("absent.nt: no such file");
        assertThat(run("store", orchard, folder).refused()).contains("is not an empty folder");
        assertThat(run("query", orchard, "ASK {}", "--output", folder).refused())
                .contains("is not an empty folder");
        assertThat(run("query", orchard, "ASK {}", "--format", "turtle").refused())
                .contains("cannot be written as turtle");
        assertThat(folder.toFile().list()).containsExactly("a.ttl");
    }

    @Test
    void theFilesOfAnAnswerLoadAgain() {
        Path output = folder.resolve("closure");
        run("query", orchard, "CONSTRUCT WHERE { ?s ?p ?o }", "--output", output)
                .ok();
        assertThat(output.resolve("_SUCCESS")).exists();
        assertThat(run("load", folder.resolve("copy"), output).err()).isEmpty();
        assertThat(new SparkDataset(
                                Sparks.session(Map.of()), folder.resolve("copy").toString())
                        .stats()
                        .get("triples, simple"))
                .isEqualTo(new SparkDataset(Sparks.session(Map.of()), orchard.toString())
                        .stats()
                        .get("triples, rdfs"));
    }

    @Test
    void theJavaApiGivesTermsAsNTriplesWritesThem() {
        SparkDataset dataset = new SparkDataset(Sparks.session(Map.of()), orchard.toString());
        Dataset<Row> rows = dataset.query("SELECT ?x ?none { VALUES ?x { 1 :lime } } ORDER BY ?x");
        assertThat(rows.columns()).containsExactly("x", "none");
        assertThat(rows.collectAsList())
                .map(Row::toString)
                .satisfiesExactly(
                        row -> assertThat(row).endsWith("lime>,null]"),
                        row -> assertThat(row).isEqualTo("[\"1\"^^<http://www.w3.org/2001/XMLSchema#integer>,null]"));
        assertThat(dataset.query("ASK { :honeybee :visits :lime }").first().<Boolean>getAs("boolean"))
                .isTrue();
        assertThat(dataset.query("ASK { :honeybee :visits :lime }", Map.of("regime", "simple"))
                        .first()
                        .getBoolean(0))
                .isFalse();
    }

    @Test
    void loadsAtOnceLoseNothing() {
        Path dataset = folder.resolve("data");
        List<java.util.concurrent.CompletableFuture<String>> loads = IntStream.range(0, 3)
                .mapToObj(i -> Sparks.file(
                        folder,
                        i + ".ttl",
                        Turtle.PREFIXES + ":C" + i + " rdfs:subClassOf :C" + (i + 1) + " . :x" + i + " a :C0 ."))
                .map(file -> java.util.concurrent.CompletableFuture.supplyAsync(
                        () -> run("load", dataset, file).ok(), task -> new Thread(task).start()))
                .toList();
        loads.forEach(load -> assertThat(load.join()).endsWith("added 2.\n"));
        assertThat(run("query", dataset, "SELECT ?x { ?x a :C3 }", "--format", "tsv")
                        .ok()
                        .lines())
                .hasSize(4);
        assertThat(run("verify", dataset).ok()).isEqualTo("The data set is sound.\n");
    }

    @Test
    void verifyFindsWrongCountsAndLostFiles() throws IOException {
        Path dataset = folder.resolve("data");
        run("load", dataset, Sparks.file(folder, "a.nt", "<urn:a> <urn:b> <urn:c> ."))
                .ok();
        try (Cluster cluster = new Cluster(Sparks.session(Map.of()))) {
            DatasetFolder tables = DatasetFolder.of(cluster, dataset.toString());
            DatasetFolder.Commit base = tables.open();
            TableFiles files = base.quads().version().files();
            DataFile stray = Tasks.collect(cluster.each(List.of(0)).map(task -> {
                        GenericRecord row = files.newRecord();
                        long[] cells = {Vocabulary.TYPE, Vocabulary.LITERAL, Vocabulary.CLASS, 0, 1, 1, 0};
                        IntStream.range(0, cells.length).forEach(column -> row.set(column, cells[column]));
                        return new ArrayList<>(files.write(List.of(row).iterator()));
                    }))
                    .get(0)
                    .get(0);
            assertThat(tables.commit(
                            base, base.quads().version().adding(List.of(stray), false), List.of(), base.summary()))
                    .isTrue();
            Outcome wrong = run("verify", dataset);
            assertThat(wrong.status).isEqualTo(1);
            assertThat(wrong.out)
                    .startsWith(
                            "counts that disagree with a recount: 1, such as that of <http://www.w3.org/2000/01/rdf-schema#Class>");

            Files.delete(Path.of(stray.location().replaceFirst("^file:", "")));
            Outcome lost = run("verify", dataset);
            assertThat(lost.status).isEqualTo(1);
            assertThat(lost.out).contains(".parquet");
        }
    }

    @Test
    void snapshotsThatWereReplacedLongEnoughAgoGoWithTheirFiles() {
        Path dataset = folder.resolve("data");
        run("load", dataset, Sparks.file(folder, "0.nt", "<urn:a> <urn:b> <urn:0> ."))
                .ok();
        try (Cluster cluster = new Cluster(Sparks.session(Map.of()))) {
            DatasetFolder.of(cluster, dataset.toString())
                    .open()
                    .quads()
                    .version()
                    .table()
                    .updateProperties()
                    .set(TableProperties.MAX_SNAPSHOT_AGE_MS, "1")
                    .commit();
        }
        IntStream.rangeClosed(1, 2)
                .forEach(i -> run("load", dataset, Sparks.file(folder, i + ".nt", "<urn:a> <urn:b> <urn:" + i + "> ."))
                        .ok());
        assertThat(dataset.resolve("summaries").toFile().list())
                .anyMatch(name -> name.startsWith("3-"))
                .noneMatch(name -> name.startsWith("1-"));
        run("verify", dataset).ok();
    }
}
