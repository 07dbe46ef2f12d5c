package dev.thence.sail;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.common.transaction.IsolationLevel;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.testsuite.repository.CascadeValueExceptionTest;
import org.eclipse.rdf4j.testsuite.repository.GraphQueryResultTest;
import org.eclipse.rdf4j.testsuite.repository.RDFSchemaRepositoryConnectionTest;
import org.eclipse.rdf4j.testsuite.repository.RepositoryConnectionTest;
import org.eclipse.rdf4j.testsuite.repository.RepositoryTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlAggregatesTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlDatasetTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlOrderByTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlRegexTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlSetBindingTest;
import org.eclipse.rdf4j.testsuite.repository.TupleQueryResultTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** RDF4J's own tests of the Repository contract. Those written for stores that infer nothing run under simple. */
class Rdf4jRepositorySuitesTest {
    @TempDir
    static Path root;

    private static Repository repository(Regime regime) {
        return new SailRepository(Sails.fresh(root, regime));
    }

    @Nested
    class OwnConnections extends RepositoryConnectionTest {
        @Override
        protected Repository createRepository(File folder) {
            return new ThenceRepository(Sails.fresh(root, Regime.SIMPLE));
        }
    }

    @Nested
    class Connections extends RepositoryConnectionTest {
        @Override
        protected Repository createRepository(File folder) {
            return repository(Regime.SIMPLE);
        }
    }

    /** Four of these expect all inferences in the unnamed graph. Here an inference lives with its source. */
    @Nested
    class RdfsConnections extends RDFSchemaRepositoryConnectionTest {
        @Override
        @ParameterizedTest
        @MethodSource("parameters")
        public void testContextStatementsNotDuplicated(IsolationLevel level) {
            setupTest(level);
            testCon.add(bob, RDF.TYPE, FOAF.PERSON, context1);
            assertThat(graphsOf(bob, RDF.TYPE, RDFS.RESOURCE)).containsExactly(context1);
        }

        @Override
        @ParameterizedTest
        @MethodSource("parameters")
        public void testContextStatementsNotDuplicated2(IsolationLevel level) {
            setupTest(level);
            testCon.add(FOAF.PERSON, RDFS.SUBCLASSOF, FOAF.AGENT, context1);
            assertThat(graphsOf(FOAF.PERSON, RDFS.SUBCLASSOF, FOAF.AGENT)).containsExactly(context1);
            assertThat(graphsOf(FOAF.AGENT, RDF.TYPE, RDFS.CLASS)).containsExactly(context1);
        }

        @Override
        @ParameterizedTest
        @MethodSource("parameters")
        public void testQueryDefaultGraph(IsolationLevel level) {
            setupTest(level);
            testCon.add(bob, name, nameBob);
            testCon.add(alice, name, nameAlice, context1);
            TupleQuery query = testCon.prepareTupleQuery("SELECT DISTINCT ?s FROM <" + context1 + "> { ?s ?p ?o }");
            assertThat(QueryResults.asList(query.evaluate()))
                    .extracting(answer -> answer.getValue("s"))
                    .containsExactlyInAnyOrder(alice, name);
        }

        @Override
        @ParameterizedTest
        @MethodSource("parameters")
        public void testDeleteDefaultGraph(IsolationLevel level) {
            setupTest(level);
            testCon.add(bob, name, nameBob, context1);
            testCon.add(alice, name, nameAlice, context2);
            testCon.prepareUpdate("WITH <" + context1 + "> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }")
                    .execute();
            assertThat(graphsOf(name, RDF.TYPE, RDF.PROPERTY)).containsExactly(context2);
        }

        private List<Resource> graphsOf(Resource s, IRI p, Value o) {
            return QueryResults.asList(testCon.getStatements(s, p, o, true)).stream()
                    .map(Statement::getContext)
                    .toList();
        }

        @Override
        protected Repository createRepository(File folder) {
            return repository(Regime.RDFS);
        }
    }

    @Nested
    class Lifecycle extends RepositoryTest {
        @Override
        protected Repository createRepository() {
            return repository(Regime.RDFS);
        }
    }

    @Nested
    class TupleResults extends TupleQueryResultTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class GraphResults extends GraphQueryResultTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class ValueErrors extends CascadeValueExceptionTest {
        /** SPARQL lets an engine that knows both datatypes say that their values differ, and Thence does. */
        private void assertUnequal(String string) {
            Repository repository = newRepository();
            try (RepositoryConnection connection = repository.getConnection()) {
                assertThat(connection
                                .prepareBooleanQuery("ASK { FILTER(!(" + string + " = '2007'^^xsd:gYear)) }")
                                .evaluate())
                        .isTrue();
            } finally {
                repository.shutDown();
            }
        }

        @Test
        @Override
        public void testValueExceptionEqualPlain() {
            assertUnequal("'2002'");
        }

        @Test
        @Override
        public void testValueExceptionEqualTyped() {
            assertUnequal("'2002'^^xsd:string");
        }

        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class Aggregates extends SparqlAggregatesTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class Datasets extends SparqlDatasetTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class Ordering extends SparqlOrderByTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class Regexes extends SparqlRegexTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }

    @Nested
    class GivenBindings extends SparqlSetBindingTest {
        @Override
        protected Repository newRepository() {
            return repository(Regime.SIMPLE);
        }
    }
}
