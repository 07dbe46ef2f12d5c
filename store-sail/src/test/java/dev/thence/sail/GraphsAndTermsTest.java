package dev.thence.sail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.Turtle;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.config.RepositoryConfig;
import org.eclipse.rdf4j.repository.manager.LocalRepositoryManager;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.repository.sail.config.SailRepositoryConfig;
import org.eclipse.rdf4j.repository.util.Repositories;
import org.eclipse.rdf4j.sail.NotifyingSailConnection;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.eclipse.rdf4j.sail.SailConnectionListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphsAndTermsTest {
    @TempDir
    Path folder;

    private SailRepository repository;
    private SailRepositoryConnection connection;

    @BeforeEach
    void open() {
        repository = new SailRepository(new ThenceSail(folder));
        connection = repository.getConnection();
    }

    @AfterEach
    void close() {
        connection.close();
        repository.shutDown();
    }

    private void update(String text) {
        connection.prepareUpdate(Turtle.expand(text)).execute();
    }

    private int rows(String query) {
        return QueryResults.asList(
                        connection.prepareTupleQuery(Turtle.expand(query)).evaluate())
                .size();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * { :s :p ?o }",
                "SELECT * FROM :g FROM :h { :s :p ?o }",
                "SELECT * { :s :p+ ?o }",
                "SELECT * FROM :g FROM :h { ?s :p/:p? ?o }",
                "SELECT * { ?s :p ?o . ?s :p :o }"
            })
    void aTripleInTwoGraphsMatchesTheirUnionOnce(String query) {
        connection.add(Turtle.parse(":g { :s :p :o } :h { :s :p :o }"));
        assertThat(rows(query)).isEqualTo(1);
    }

    @Test
    void usingSeveralGraphsIsASetToo() {
        connection.add(Turtle.parse(":g { :s :p :o } :h { :s :p :o }"));
        update("INSERT { [] :saw ?o } USING :g USING :h WHERE { :s :p ?o }");
        assertThat(rows("SELECT * { ?node :saw ?o }")).isEqualTo(1);
    }

    @Test
    void aTripleInANamedGraphHasNoCopyInTheUnnamedOne() {
        Model data = Turtle.parse(":g { :a sc :b . :x a :a ; :p :y . :p sp :q }");
        connection.add(data);
        assertThat(data)
                .noneMatch(quad -> connection.hasStatement(
                        quad.getSubject(), quad.getPredicate(), quad.getObject(), true, (Resource) null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"COPY", "ADD", "MOVE"})
    void aGraphIsCarriedWithoutItsInferences(String verb) {
        connection.add(Turtle.parse(":schema { :a sc :b } :g { :x a :a }"));
        update(verb + " :g TO :copy");
        assertThat(rows("SELECT * { GRAPH :copy { :x a :b } }")).isEqualTo(1);
        update("DROP GRAPH :schema");
        assertThat(rows("SELECT * { ?x a :b }")).isZero();
        assertThat(connection.size(Turtle.iri("copy"))).isEqualTo(1);
    }

    static Stream<Literal> literals() {
        ValueFactory values = SimpleValueFactory.getInstance();
        return Stream.of(
                values.createLiteral("<b>a &amp; b</b>", RDF.XMLLITERAL),
                values.createLiteral("x".repeat(1 << 20)),
                values.createLiteral("a\0b"),
                values.createLiteral("\uD83E\uDD6D", "en-GB"),
                values.createLiteral("01", XSD.INTEGER),
                values.createLiteral("not a number", XSD.INTEGER),
                values.createLiteral(""));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("literals")
    void aLiteralComesBackUnchangedAfterARestart(Literal literal) {
        connection.add(Turtle.iri("s"), Turtle.iri("p"), literal);
        close();
        open();
        assertThat(QueryResults.asList(connection.getStatements(null, null, literal, false)))
                .singleElement()
                .extracting(quad -> quad.getObject().toString())
                .isEqualTo(literal.toString());
    }

    @Test
    void languageTagsCompareWithoutRegardToCase() {
        connection.add(Turtle.parse(":s :p 'colour'@en-GB"));
        connection.add(Turtle.parse(":s :p 'colour'@EN-gb"));
        assertThat(connection.size()).isEqualTo(1);
        assertThat(rows("SELECT * { ?s :p 'colour'@en-gb }")).isEqualTo(1);
    }

    @Test
    void whatRdfCannotHoldIsRefusedByName() {
        IRI s = Turtle.iri("s");
        assertThatThrownBy(() -> connection.add(Values.triple(s, s, s), s, s))
                .hasMessageContaining("a triple term can only be an object");
        assertThatThrownBy(() -> connection.add(s, s, Values.literal("\uD83E"))).hasMessageContaining("surrogate");
        assertThat(connection.isEmpty()).isTrue();
    }

    @Test
    void aTransactionSeesItsOwnInferencesAndOthersDoNot() {
        connection.begin();
        connection.add(Turtle.parse(":a sc :b . :x a :a"));
        assertThat(rows("SELECT * { :x a :b }")).isEqualTo(1);
        try (RepositoryConnection other = repository.getConnection()) {
            assertThat(other.hasStatement(Turtle.quad(":x a :b"), true)).isFalse();
        }
        connection.rollback();
        assertThat(rows("SELECT * { :x a :b }")).isZero();
    }

    @Test
    void aRemovalByPatternSeesEarlierWritesAndNotLaterOnes() {
        connection.add(Turtle.parse(":s :p 1 . :t :p 1"));
        connection.begin();
        connection.remove(Turtle.iri("t"), null, null);
        connection.add(Turtle.parse(":g { :s :p 2 }"));
        connection.remove(Turtle.iri("u"), Turtle.iri("p"), Turtle.iri("o"), Turtle.iri("g"));
        connection.remove(Turtle.iri("s"), null, null);
        connection.add(Turtle.parse(":s :p 3"));
        connection.commit();
        assertThat(QueryResults.asList(connection.getStatements(null, null, null, false)))
                .containsExactly(Turtle.quad(":s :p 3"));
    }

    @Test
    void aSerializableTransactionConflictsOverAnInferenceThatItRead() {
        connection.add(Turtle.parse(":x a :a"));
        connection.begin(IsolationLevels.SERIALIZABLE);
        assertThat(rows("SELECT * { ?x a :b }")).isZero();
        connection.add(Turtle.parse(":b :size 0"));
        try (RepositoryConnection other = repository.getConnection()) {
            other.add(Turtle.parse(":a sc :b"));
        }
        assertThatThrownBy(connection::commit).hasCauseInstanceOf(SailConflictException.class);
        connection.rollback();
    }

    @Test
    void eachConnectionHasItsOwnRegime() {
        connection.add(Turtle.parse(":x :p :y"));
        ((ThenceConnection) connection.getSailConnection()).setRegime(Regime.RDF);
        assertThat(rows("SELECT * { :p a ?type }")).isEqualTo(1);
        try (RepositoryConnection other = repository.getConnection()) {
            assertThat(other.hasStatement(Turtle.quad(":p a rdfs:Resource"), true))
                    .isTrue();
        }
    }

    @Test
    void listenersHearOfTheChangedStatementsOnly() {
        connection.add(Turtle.parse(IntStream.range(0, 2000)
                .mapToObj(i -> ":s" + i + " :p " + i + " .")
                .collect(Collectors.joining(" ", ":p rdfs:domain :c . ", ""))));
        List<String> heard = new ArrayList<>();
        ((NotifyingSailConnection) connection.getSailConnection()).addConnectionListener(new SailConnectionListener() {
            @Override
            public void statementAdded(Statement quad) {
                heard.add("+" + quad.getObject().stringValue());
            }

            @Override
            public void statementRemoved(Statement quad) {
                heard.add("-" + quad.getObject().stringValue());
            }
        });
        update("DELETE DATA { :s7 :p 7 . :s7 :p 8 } ; INSERT DATA { :s7 :p 'seven' . :s8 :p 8 }");
        assertThat(heard).containsExactly("-7", "+seven");
    }

    @Test
    void theRepositoryManagerKeepsAStoreAndItsRegime(@TempDir File home) {
        ThenceSailConfig config = new ThenceSailConfig();
        config.setRegime(Regime.RDF);
        LocalRepositoryManager manager = new LocalRepositoryManager(home);
        manager.addRepositoryConfig(new RepositoryConfig("orchard", new SailRepositoryConfig(config)));
        Repositories.consume(manager.getRepository("orchard"), open -> open.add(Turtle.parse(":x :p :y")));
        manager.shutDown();
        manager = new LocalRepositoryManager(home);
        List<Statement> types = Repositories.get(
                manager.getRepository("orchard"),
                open -> QueryResults.asList(open.getStatements(Turtle.iri("p"), null, null, true)));
        manager.shutDown();
        assertThat(types).containsExactly(Turtle.quad(":p a rdf:Property"));
    }
}
