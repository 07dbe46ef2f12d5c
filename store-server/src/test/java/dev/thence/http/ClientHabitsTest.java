package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What clients of other servers send without being asked to, and expect to be heeded. */
class ClientHabitsTest {
    private static final String SELECT = "query=" + Served.encode("SELECT * { ?s ?p ?o }");
    private static final String CONFIG =
            "@prefix c: <tag:rdf4j.org,2023:config/> . @prefix g: <http://www.ontotext.com/config/graphdb#> . [] c:rep.id 'kb' ; c:rep.impl [ c:sail.impl [ %s ] ] .";

    @TempDir
    Path folder;

    private Served many() {
        return Served.many(folder, Served.access(false, null, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
application/json, text/plain, */* |                 | json
application/json, text/plain, */* | format=json     | json
text/plain, application/json, */* | format=json     | json
text/plain, application/json      |                 | text/plain
text/csv, application/sparql-results+xml |          | text/csv
text/csv;q=0.5, application/sparql-results+xml |    | xml
*/*                               | output=thrift   | thrift
application/json                  | Accept=text/csv | text/csv
""")
    void aTieGoesToWhatTheClientListsFirstUnlessAParameterSettlesIt(String accept, String parameter, String type)
            throws IOException {
        try (Served server = new Served(folder)) {
            assertThat(server.send(
                                    "GET",
                                    "/sparql?" + SELECT + (parameter == null ? "" : "&" + parameter),
                                    null,
                                    "Accept",
                                    accept)
                            .header("Content-Type"))
                    .contains(type);
        }
    }

    @Test
    void explainGivesThePlanAndQueryIsAMethod() throws IOException {
        try (Served server = new Served(folder)) {
            assertThat(server.send("GET", "/sparql?explain=Optimized&" + SELECT, null)
                            .expect(200))
                    .contains("Seek");
            assertThat(server.send("GET", "/sparql?explain=timed&" + SELECT, null)
                            .expect(200))
                    .contains("Seek");
            assertThat(server.send("QUERY", "/sparql", "ASK {}", "Content-Type", "application/sparql-query")
                            .expect(200))
                    .contains("true");
            assertThat(server.send("QUERY", "/sparql", "CLEAR ALL", "Content-Type", "application/sparql-update")
                            .status())
                    .isBetween(400, 415);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
c:sail.type 'openrdf:SpinSail'              | rdfs   | SpinSail
c:sail.type 'rdf4j:ShaclSail'               | rdfs   | ``
g:ruleset 'owl2-rl'                         | owl-rl | ``
g:ruleset 'empty' ; g:disable-sameAs 'true' | simple | disable-sameAs
g:ruleset 'owl2-ql'                         | rdfs   | owl2-ql
""")
    void whatCanHoldOfAConfigurationDoesAndTheRestIsNamed(String sail, String regime, String warning)
            throws IOException {
        try (Served server = many()) {
            Served.Answer created =
                    server.send("PUT", "/repositories/kb", CONFIG.formatted(sail), "Content-Type", "text/turtle");
            created.expect(204);
            assertThat(created.header("Thence-Warning")).contains(warning).matches(warning.isEmpty() ? "" : ".+");
            assertThat(server.send("GET", "/kb/settings", null).expect(200)).contains("\"regime\":\"" + regime + '"');
        }
    }

    @Test
    void aStoreHasTheSettingsThatItIsCreatedOrPatchedWith() throws IOException {
        String inverse = "/kb/sparql?query=" + Served.encode("ASK { <urn:b> <urn:q> <urn:a> }");
        try (Served server = many()) {
            server.send("POST", "/$/datasets?dbName=bad&maintain=magic", null).expect(400);
            assertThat(folder.resolve("bad")).doesNotExist();
            server.send("POST", "/$/datasets?dbName=kb&maintain=owl-rl", null).expect(200);
            server.send(
                            "POST",
                            "/kb/data",
                            "<urn:a> <urn:p> <urn:b> . <urn:p> <" + OWL.INVERSEOF + "> <urn:q> .",
                            "Content-Type",
                            "text/turtle")
                    .expect(204);
            server.send("PATCH", "/kb/settings", "{\"regime\": \"owl-rl\", \"colour\": \"red\"}")
                    .expect(400);
            assertThat(server.send("GET", inverse, null).body()).contains("false");
            assertThat(server.send("PATCH", "/kb/settings", "{\"regime\": \"owl-rl\"}")
                            .expect(200))
                    .isEqualToIgnoringWhitespace(
                            "{\"maintain\":\"owl-rl\",\"regime\":\"owl-rl\",\"keep-changes\":\"off\",\"geo-relations\":\"off\"}");
            assertThat(server.send("GET", inverse, null).body()).contains("true");
            assertThat(server.send("GET", inverse + "&regime=rdfs", null).body())
                    .contains("false");
        }
        try (Served server = Served.many(folder, Regime.SIMPLE)) {
            assertThat(server.send("GET", inverse, null).body())
                    .as("the server's regime overrules the store's")
                    .contains("false");
        }
    }

    @Test
    void metricsAndTheLogTellStoresApart() throws IOException {
        try (Served server = many()) {
            server.send("POST", "/$/datasets?dbName=one", null).expect(200);
            server.send("POST", "/$/datasets?dbName=two", null).expect(200);
            server.send("POST", "/one/data", "<urn:s> <urn:p> 1 .", "Content-Type", "text/turtle")
                    .expect(204);
            server.send("POST", "/two/data", "<urn:s> <urn:p> 1 , 2 .", "Content-Type", "text/turtle")
                    .expect(204);
            assertThat(server.send("GET", "/one/metrics", null).body())
                    .contains("thence_asserted_quads 1.0")
                    .doesNotContain("two");
            assertThat(server.send("GET", "/two/metrics", null).body()).contains("thence_asserted_quads 2.0");
            assertThat(server.send("GET", "/metrics", null).body())
                    .contains("thence_asserted_quads 3.0", "thence_store_asserted_quads{store=\"two\"} 2.0");
            assertThat(server.send("GET", "/$/server", null).body()).containsPattern("\"version\" : \"[^\"]");
            server.send("DELETE", "/$/datasets/one", null).expect(200);
            server.send("DELETE", "/repositories/two", null).expect(204);
            SafetyTest.eventually(() -> server.log.toString().contains("DELETE /one /$")
                    && server.log.toString().contains("DELETE /two "));
        }
    }

    @Test
    void aFormMayNameTheGraphOfItsFiles() throws IOException {
        String file =
                "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.ttl\"\r\n\r\n<urn:s> <urn:p> 1 .\r\n";
        String field = "--b\r\nContent-Disposition: form-data; name=\"graph\"\r\n\r\nurn:%s\r\n";
        try (Served server = new Served(folder)) {
            for (String form : List.of(field.formatted("before") + file, file + field.formatted("after"))) {
                assertThat(server.send(
                                        "POST",
                                        "/upload",
                                        form + "--b--\r\n",
                                        "Content-Type",
                                        "multipart/form-data; boundary=b")
                                .status())
                        .isBetween(200, 204);
            }
            assertThat(server.query("SELECT ?g { GRAPH ?g {} } ORDER BY ?g")
                            .body()
                            .lines())
                    .containsExactly("g", "urn:after", "urn:before");
        }
    }

    @Test
    void aPreflightAllowsTheHeadersThatTheServerAsksFor() throws IOException {
        String origin = "https://example.org";
        try (Served server = new Served(folder, Served.access(false, null, null, origin), Served.LIMITS)) {
            Served.Answer preflight =
                    server.send("OPTIONS", "/store", null, "Origin", origin, "Access-Control-Request-Method", "PUT");
            assertThat(preflight.header("Access-Control-Allow-Headers")).contains("X-Requested-With", "If-Match");
            assertThat(preflight.header("Access-Control-Allow-Methods")).contains("PATCH", "QUERY");
        }
    }
}
