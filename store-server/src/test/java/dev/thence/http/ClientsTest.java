package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Turtle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.rdfconnection.RDFConnectionRemote;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sparql.SPARQLRepository;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The endpoint through clients that others wrote, used as docs/http.md shows. */
class ClientsTest {
    private static final String DATA = Turtle.expand("INSERT DATA { :a sc :b . :x a :a }");
    private static final String QUERY = Turtle.expand("SELECT ?x { ?x a :b }");

    @TempDir
    Path folder;

    private Served server;

    @BeforeEach
    void start() {
        server = new Served(folder);
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @Test
    void rdf4j() {
        SPARQLRepository repository = new SPARQLRepository(server.url("/sparql"));
        try (RepositoryConnection connection = repository.getConnection()) {
            connection.add(Turtle.parse(":a sc :b . :x a :a"));
            assertThat(QueryResults.asList(connection.prepareTupleQuery(QUERY).evaluate()))
                    .extracting(row -> row.getValue("x"))
                    .containsExactly(Turtle.iri("x"));
            assertThat(QueryResults.asList(connection.getStatements(Turtle.iri("x"), null, null)))
                    .contains(Turtle.quad(":x a :b"));
        } finally {
            repository.shutDown();
        }
    }

    @Test
    void jena() {
        try (RDFConnection connection = RDFConnectionRemote.service(server.url(""))
                .queryEndpoint("sparql")
                .updateEndpoint("sparql")
                .gspEndpoint("store")
                .build()) {
            connection.update(DATA);
            List<String> found = new ArrayList<>();
            connection.querySelect(QUERY, row -> found.add(row.get("x").toString()));
            assertThat(found).containsExactly(Turtle.BASE + "x");
            connection.put("urn:copy", connection.fetch());
            assertThat(connection.fetchDataset().getNamedModel("urn:copy").size())
                    .isEqualTo(2);
        }
    }

    @Test
    void sparqlWrapper() throws Exception {
        require("/usr/bin/python3", "-c", "import SPARQLWrapper");
        String script = """
            import sys
            from SPARQLWrapper import SPARQLWrapper, JSON, POST
            client = SPARQLWrapper(sys.argv[1], returnFormat=JSON)
            client.setMethod(POST)
            client.setQuery(sys.argv[2])
            client.query()
            client.setQuery(sys.argv[3])
            print(client.queryAndConvert()["results"]["bindings"][0]["x"]["value"])
            """;
        assertThat(output("/usr/bin/python3", "-c", script, server.url("/sparql"), DATA, QUERY))
                .isEqualTo(Turtle.BASE + "x\n");
    }

    @Test
    void curl() throws Exception {
        require("curl", "--version");
        output("curl", "-fsS", "--noproxy", "*", "--data-urlencode", "update=" + DATA, server.url("/sparql"));
        output(
                "curl",
                "-fsS",
                "--noproxy",
                "*",
                "-F",
                "file=@../examples/orchard.ttl",
                server.url("/store?graph=urn:orchard"));
        assertThat(output(
                        "curl",
                        "-fsS",
                        "--noproxy",
                        "*",
                        "-H",
                        "Accept: text/csv",
                        "--data-urlencode",
                        "query=" + QUERY,
                        server.url("/sparql")))
                .isEqualTo("x\r\n" + Turtle.BASE + "x\r\n");
        assertThat(server.send("GET", "/store?graph=urn:orchard", null).expect(200))
                .contains("manguier");
    }

    private static void require(String... probe) throws InterruptedException {
        try {
            output(probe);
        } catch (IOException | AssertionError absent) {
            PublicData.skip("this client is not installed: " + String.join(" ", probe));
        }
    }

    private static String output(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
