package dev.thence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceRepository;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Entailment;
import dev.thence.semantics.Inquiry;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.GraphQueryResult;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailTupleQuery;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs as they were written against each release. They are added to, and never changed. */
class ReleasedProgramsTest {
    private static final String PREFIXES =
            "PREFIX : <urn:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";
    private static final Statement TYPED =
            Statements.statement(Values.iri("urn:s"), RDF.TYPE, Values.iri("urn:C"), null);

    @TempDir
    Path folder;

    private ThenceSail sail;
    private SailRepositoryConnection connection;

    @BeforeEach
    void open() {
        sail = new ThenceSail(folder);
        connection = new SailRepository(sail).getConnection();
        connection
                .prepareUpdate(PREFIXES + "INSERT DATA { :p rdfs:domain :C . :a :q 1 GRAPH :g { :s :p :o . :b :q 2 } }")
                .execute();
    }

    @AfterEach
    void close() {
        connection.close();
        sail.shutDown();
    }

    private static List<String> firstColumn(TupleQuery query) {
        try (TupleQueryResult rows = query.evaluate()) {
            return rows.stream()
                    .map(row -> row.getValue(rows.getBindingNames().get(0)).stringValue())
                    .sorted()
                    .toList();
        }
    }

    @Test
    void ofTheFirstReleaseChoosesARegimeAndAsksWhy() {
        ThenceConnection thence = (ThenceConnection) connection.getSailConnection();
        assertThat(connection.hasStatement(TYPED, true)).isTrue();
        try (Inquiry inquiry = thence.inquire()) {
            assertThat(inquiry.explain(TYPED).orElseThrow().rule()).isEqualTo("rdfs2");
        }
        thence.setRegime(Regime.RDF);
        assertThat(connection.hasStatement(TYPED, true)).isFalse();
        List<Statement> premise = QueryResults.asList(connection.getStatements(null, null, null, false));
        assertThat(Entailment.under(Regime.RDFS).decide(premise, List.of(TYPED)).entailed())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"FROM DEFAULT, urn:a", "FROM DEFAULT FROM :g, urn:a urn:b", "from default FROM NAMED :g, urn:a"})
    void ofTheFirstReleaseNamesTheUnnamedGraphAsDefault(String clauses, String subjects) {
        String query = PREFIXES + "SELECT ?s " + clauses + " { ?s :q ?o }";
        assertThat(firstColumn(connection.prepareTupleQuery(query))).containsExactly(subjects.split(" "));
        try (RepositoryConnection own = new ThenceRepository(sail).getConnection()) {
            assertThat(firstColumn(own.prepareTupleQuery(query))).containsExactly(subjects.split(" "));
        }
    }

    @Test
    void ofTheFirstReleaseAsksAQueryForItsPrefixesAndDataset() {
        try (GraphQueryResult triples = connection
                .prepareGraphQuery(PREFIXES + "CONSTRUCT WHERE { ?s :p ?o }")
                .evaluate()) {
            assertThat(triples.getNamespaces()).containsEntry("", "urn:");
            assertThat(triples.stream()).hasSize(1);
        }
        SailTupleQuery query = (SailTupleQuery)
                connection.prepareTupleQuery(PREFIXES + "SELECT ?s FROM :g FROM NAMED :h { ?s :q ?o }");
        assertThat(query.getActiveDataset().getDefaultGraphs()).containsExactly(Values.iri("urn:g"));
        assertThat(query.getActiveDataset().getNamedGraphs()).containsExactly(Values.iri("urn:h"));
        assertThat(firstColumn(query)).containsExactly("urn:b");
    }

    @Test
    void ofTheSecondReleaseKeepsOwlAndRules() {
        ThenceConnection thence = (ThenceConnection) connection.getSailConnection();
        String rules = PREFIXES + "RULE { ?x :seen true } WHERE { ?x :back ?y }";
        connection.begin();
        connection
                .prepareUpdate(PREFIXES + "INSERT DATA { :back owl:inverseOf :p }")
                .execute();
        thence.setMaintained(Regime.OWL_RL);
        thence.setRules(rules);
        connection.commit();
        assertThat(thence.getMaintained()).isEqualTo(Regime.OWL_RL);
        assertThat(thence.getRules()).isEqualTo(rules);
        String query = PREFIXES + "SELECT ?x { ?x :seen true }";
        assertThat(firstColumn(connection.prepareTupleQuery(query))).isEmpty();
        thence.setRegime(Regime.RULES);
        assertThat(firstColumn(connection.prepareTupleQuery(query))).containsExactly("urn:o");
        assertThat(connection
                        .prepareTupleQuery(query)
                        .explain(org.eclipse.rdf4j.query.explanation.Explanation.Level.Executed)
                        .toString())
                .contains("Seek");
        try (Inquiry inquiry = thence.inquire()) {
            assertThat(inquiry.explain(
                            Statements.statement(
                                    Values.iri("urn:o"), Values.iri("urn:seen"), Values.literal(true), null),
                            Regime.RULES))
                    .isPresent();
        }
    }
}
