package dev.thence.application;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import dev.thence.Run;
import dev.thence.http.Served;
import dev.thence.sail.NamedQueries;
import dev.thence.sail.NamedQuery;
import dev.thence.sail.ThenceConnection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedQueriesTest {
    private static final String TALL = """
            # @param ?kind IRI :Plant
            # @param ?least xsd:decimal
            SELECT ?plant { ?plant a ?kind ; :height ?h FILTER(?h >= ?least) } ORDER BY ?h
            """;

    @TempDir
    Path folder;

    private Path store;

    @BeforeEach
    void load() {
        store = folder.resolve("store");
        Run.thence("load", store, "../examples").ok();
        Run.withInput(TALL.getBytes(UTF_8), "queries", store, "tall", "-").ok();
    }

    @Test
    void aQueryIsKeptRunAndRemovedByTheCommand() {
        Run.thence("backup", store, folder.resolve("copy")).ok();
        assertThat(Run.thence("queries", folder.resolve("copy")).ok()).isEqualTo("tall\n");
        assertThat(Run.thence("queries", store, "tall").ok()).isEqualTo(TALL);
        assertThat(Run.thence("query", store, "--named", "tall", "--bind", "least=5")
                        .ok())
                .isEqualTo("plant\n------\n:mango\n");
        assertThat(Run.thence("query", store, "--named", "tall").refused()).contains("needs the parameter least");
        Run.thence("queries", store, "--remove", "tall").ok();
        assertThat(Run.thence("query", store, "--named", "tall").refused()).contains("no query named 'tall'");
        assertThat(Run.thence("queries", store, "--remove", "tall").refused()).contains("no query named 'tall'");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            $least="5" => takes a literal of the type
            $least="five"^^xsd:decimal => takes a literal of the type
            $least=1&$kind="tree" => takes an IRI
            $least=0) } UNION { ?plant ?p ?o # => is not a term
            $least=1&$height=2 => has no variable ?height
            """)
    void anArgumentIsATermOfItsTypeAndNeverText(String arguments, String cause) throws IOException {
        try (Served server = Served.at(store, Served.access(false, null, null), Served.LIMITS)) {
            assertThat(server.send(
                                    "GET",
                                    "/queries/tall?"
                                            + Served.encode(arguments)
                                                    .replace("%3D", "=")
                                                    .replace("%26", "&"),
                                    null)
                            .expect(400))
                    .contains(cause);
        }
    }

    @Test
    void aQueryIsKeptRunAndRemovedOverHttpAndFromJava() throws IOException {
        try (Served server = Served.at(store, Served.access(false, null, null), Served.LIMITS)) {
            assertThat(server.send("GET", "/queries/tall?$least=4&$kind=:FruitTree", null, "Accept", "text/csv")
                            .expect(200))
                    .endsWith("lime\r\nhttp://example.org/orchard#mango\r\n");
            assertThat(server.send("GET", "/queries/tall?$least=4&regime=simple", null, "Accept", "text/csv")
                            .expect(200))
                    .isEqualTo("plant\r\n");
            server.send("PUT", "/queries/any", "ASK { ?s ?p ?o }").expect(201);
            server.send("PUT", "/queries/any", "ASK {}", "If-None-Match", "*").expect(412);
            server.send("PUT", "/queries/any", "ASK { ?s a ?o }").expect(204);
            for (String bad : List.of(
                    "CLEAR ALL",
                    "# @param ?x IRI\nASK {}",
                    "# @param ?x\nASK { ?x ?p ?o }",
                    "# @param ?x IRI 5\nASK { ?x ?p ?o }")) {
                server.send("PUT", "/queries/bad", bad).expect(400);
            }
            server.send("PUT", "/queries/two%20words", "ASK {}").expect(400);
            assertThat(server.send("GET", "/queries", null).expect(200))
                    .startsWith("{\"any\":\"ASK { ?s a ?o }\",\"tall\":");
            assertThat(server.send("GET", "/queries/tall", null, "Accept", "application/sparql-query")
                            .expect(200))
                    .isEqualTo(TALL);
            try (ThenceConnection connection = server.sail.getConnection()) {
                NamedQueries queries = new NamedQueries(connection);
                assertThat(ImmutableList.copyOf(queries.evaluate("tall", Map.of("least", Values.literal(10)))))
                        .hasSize(1);
                connection.begin();
                queries.put(new NamedQuery("mine", "ASK {}"));
                server.send("DELETE", "/queries/any", null).expect(204);
                assertThatThrownBy(connection::commit).isInstanceOf(SailConflictException.class);
                connection.rollback();
                connection.begin();
                queries.put(new NamedQuery("mine", "ASK {}"));
                connection.commit();
                assertThat(queries.all()).containsOnlyKeys("mine", "tall");
            }
            server.send("GET", "/queries/any", null).expect(404);
            server.send("DELETE", "/queries/any", null).expect(404);
        }
    }
}
