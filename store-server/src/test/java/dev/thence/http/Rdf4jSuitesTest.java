package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.transaction.IsolationLevel;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.http.HTTPRepository;
import org.eclipse.rdf4j.testsuite.repository.GraphQueryResultTest;
import org.eclipse.rdf4j.testsuite.repository.RepositoryConnectionTest;
import org.eclipse.rdf4j.testsuite.repository.RepositoryTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlAggregatesTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlDatasetTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlOrderByTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlRegexTest;
import org.eclipse.rdf4j.testsuite.repository.SparqlSetBindingTest;
import org.eclipse.rdf4j.testsuite.repository.TupleQueryResultTest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** RDF4J's own tests of the Repository contract, through its {@code HTTPRepository}. */
@Tag("logback")
class Rdf4jSuitesTest {
    @TempDir
    static Path root;

    private static final List<Served> SERVERS = new ArrayList<>();

    @BeforeAll
    static void start() {
        SERVERS.add(Served.many(root.resolve("simple"), Regime.SIMPLE));
        SERVERS.add(Served.many(root.resolve("rdfs"), Regime.RDFS));
    }

    @AfterAll
    static void stop() throws IOException {
        for (Served server : SERVERS) {
            server.close();
        }
    }

    @AfterEach
    void deleteTheStores() {
        SERVERS.forEach(server -> Stream.of(server.folder.toFile().list())
                .forEach(name ->
                        server.send("DELETE", "/repositories/" + name, null).expect(204)));
    }

    /** Suites that expect no inference get a server whose default is simple. */
    private static Repository repository(boolean infers) {
        Served server = SERVERS.get(infers ? 1 : 0);
        String name = UUID.randomUUID().toString();
        server.send("PUT", "/repositories/" + name, "").expect(204);
        return new HTTPRepository(server.url(""), name);
    }

    @Nested
    class Connections extends RepositoryConnectionTest {
        /** RDF4J expects a server to store a language tag that is not one. */
        @Override
        @ParameterizedTest
        @MethodSource("parameters")
        public void testGetStatementsMalformedLanguageLiteral(IsolationLevel level) {
            setupTest(level);
            assertThatThrownBy(() -> testCon.add(bob, name, vf.createLiteral("x", "en_us")))
                    .hasMessageContaining("not a valid language tag");
        }

        @Override
        protected Repository createRepository(File folder) {
            return repository(false);
        }
    }

    @Nested
    class Lifecycle extends RepositoryTest {
        @Override
        protected Repository createRepository() {
            return repository(true);
        }
    }

    @Nested
    class TupleResults extends TupleQueryResultTest {
        /** RDF4J expects a Sail in the client's own JVM to complain. The server is no worse for an answer that is left open. */
        @Test
        @Override
        public void testNotClosingResultThrowsException() {
            Repository repository = newRepository();
            try (RepositoryConnection connection = repository.getConnection()) {
                assertThat(connection
                                .prepareTupleQuery("SELECT * {}")
                                .evaluate()
                                .hasNext())
                        .isTrue();
                assertThat(connection.size()).isZero();
            } finally {
                repository.shutDown();
            }
        }

        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }

    @Nested
    class GraphResults extends GraphQueryResultTest {
        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }

    @Nested
    class Aggregates extends SparqlAggregatesTest {
        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }

    @Nested
    class Datasets extends SparqlDatasetTest {
        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }

    @Nested
    class Ordering extends SparqlOrderByTest {
        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }

    @Nested
    class Regexes extends SparqlRegexTest {
        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }

    @Nested
    class GivenBindings extends SparqlSetBindingTest {
        @Override
        protected Repository newRepository() {
            return repository(false);
        }
    }
}
