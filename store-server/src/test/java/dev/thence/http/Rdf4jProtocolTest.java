package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.sail.ThenceSailConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.BooleanQuery;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.config.RepositoryConfig;
import org.eclipse.rdf4j.repository.manager.RemoteRepositoryManager;
import org.eclipse.rdf4j.repository.sail.config.SailRepositoryConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What RDF4J's suites leave out: the server's own routes, inference, guards, and transactions that go wrong. */
class Rdf4jProtocolTest {
    private static final String ADD = "<urn:s> <urn:p> <urn:o> .";

    @TempDir
    Path folder;

    private static String begin(Served server, String form, String... headers) {
        Served.Answer answer = server.send(
                "POST", "/repositories/ds/transactions", form, Served.with(headers, "Content-Type", SparqlRoute.FORM));
        answer.expect(201);
        return answer.header("Location").substring(server.url("").length());
    }

    private static Served.Answer add(Served server, String transaction, String turtle, String... headers) {
        return server.send(
                "PUT", transaction + "?action=ADD", turtle, Served.with(headers, "Content-Type", "text/turtle"));
    }

    private Served serve(AccessControl access, Duration idle) {
        return Served.at(
                folder.resolve("ds"),
                access,
                new Limits(Duration.ofMinutes(1), Duration.ZERO, idle, 1 << 20, 1 << 20, 64, 4));
    }

    @Test
    void aManagerCreatesListsAndDeletesStoresAndInferenceFollowsTheClientsSwitch() throws IOException {
        try (Served server = Served.many(folder, Served.access(false, null, null))) {
            RemoteRepositoryManager manager = RemoteRepositoryManager.getInstance(server.url(""));
            manager.addRepositoryConfig(new RepositoryConfig("one", new SailRepositoryConfig(new ThenceSailConfig())));
            assertThat(manager.getRepositoryIDs()).containsExactly("one");
            try (RepositoryConnection connection = manager.getRepository("one").getConnection()) {
                connection.add(FOAF.PERSON, RDFS.SUBCLASSOF, FOAF.AGENT);
                connection.add(Values.bnode("someone"), RDF.TYPE, FOAF.PERSON);
                assertThat(connection.hasStatement(Values.bnode("someone"), RDF.TYPE, FOAF.AGENT, true))
                        .isTrue();
                assertThat(connection.hasStatement(null, RDF.TYPE, FOAF.AGENT, false))
                        .isFalse();
                BooleanQuery ask = connection.prepareBooleanQuery("ASK { ?x a ?type }");
                ask.setBinding("type", FOAF.AGENT);
                assertThat(ask.evaluate()).isTrue();
                ask.setIncludeInferred(false);
                assertThat(ask.evaluate()).isFalse();
                assertThatThrownBy(() -> connection.prepareBooleanQuery("ASK {").evaluate())
                        .hasCauseInstanceOf(MalformedQueryException.class)
                        .hasMessageContaining("line 1");
            }
            assertThat(server.send(
                                    "GET",
                                    "/repositories/one?infer=false&distinct=true&offset=1&limit=5&output=csv&query="
                                            + Served.encode("SELECT ?n { VALUES ?n { 1 1 2 } }"),
                                    null)
                            .expect(200))
                    .isEqualTo("n\r\n2\r\n");
            server.send("DELETE", "/repositories/one/statements?subject=%3Curn:x%3E", null)
                    .expect(400);
            assertThat(server.send("GET", "/repositories/one/size", null).expect(200))
                    .isEqualTo("2");
            assertThat(manager.removeRepository("one")).isTrue();
            manager.shutDown();
            assertThat(folder).isEmptyDirectory();
        }
    }

    @Test
    void anAbandonedTransactionBlocksNobodyAndExpires() throws Exception {
        try (Served server = serve(Served.access(false, null, null), Duration.ofSeconds(2))) {
            String transaction = begin(server, "");
            add(server, transaction, ADD).expect(204);
            server.send("PUT", transaction + "?action=PREPARE", "").expect(200);
            server.update("INSERT DATA { :a :b :c }").expect(204);
            assertThat(server.send("PUT", transaction + "?action=SIZE", "").expect(200))
                    .isEqualTo("2");
            for (int more = 0; more < 3; more++) {
                begin(server, "");
            }
            server.send("POST", "/repositories/ds/transactions", "").expect(503);
            // There is room again only once the oldest has gone.
            while (server.send("POST", "/repositories/ds/transactions", "").status() == 503) {
                Thread.sleep(100);
            }
            assertThat(server.send("PUT", transaction + "?action=COMMIT", "").expect(400))
                    .contains("rolled back after 2.0 s");
            assertThat(server.send("GET", "/repositories/ds/size", null).expect(200))
                    .isEqualTo("1");
        }
    }

    @Test
    void aConflictOrAFailedWriteLeavesNothing() throws IOException {
        try (Served server = serve(Served.access(false, null, null), Duration.ofMinutes(1))) {
            String serializable = begin(
                    server, "isolation-level=" + Served.encode("http://www.openrdf.org/schema/sesame#SERIALIZABLE"));
            server.send("PUT", serializable + "?action=SIZE", "").expect(200);
            add(server, serializable, ADD).expect(204);
            server.update("INSERT DATA { :a :b :c }").expect(204);
            server.send("PUT", serializable + "?action=COMMIT", "").expect(409);
            server.send("DELETE", serializable, null).expect(204);

            String broken = begin(server, "");
            assertThat(add(server, broken, ADD + " oops").expect(400)).startsWith("MALFORMED DATA: ");
            server.send("PUT", broken + "?action=COMMIT", "").expect(409);
            server.send("DELETE", broken, null).expect(204);
            assertThat(server.send("GET", "/repositories/ds/size", null).expect(200))
                    .isEqualTo("1");
        }
    }

    @Test
    void aReadersTokenReadsInATransactionButNeitherWritesNorCommitsAnothers() throws IOException {
        String[] reader = {"Authorization", "Bearer r"};
        String[] writer = {"Authorization", "Bearer w"};
        try (Served server = serve(Served.access(false, "r", "w"), Duration.ofMinutes(1))) {
            String transaction = begin(server, "", reader);
            server.send("PUT", transaction + "?action=SIZE", "").expect(401);
            server.send("PUT", transaction + "?action=SIZE", "", reader).expect(200);
            add(server, transaction, ADD, reader).expect(403);
            server.send("PUT", transaction + "?action=UPDATE", "CLEAR ALL", reader)
                    .expect(403);
            add(server, transaction, ADD, writer).expect(204);
            server.send("PUT", transaction + "?action=COMMIT", "", reader).expect(403);
            server.send("PUT", transaction + "?action=COMMIT", "", writer).expect(200);
            assertThat(server.send("GET", "/repositories/ds/size", null, reader).expect(200))
                    .isEqualTo("1");
        }
    }
}
