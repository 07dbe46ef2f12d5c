package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.sparql.SparqlRoute;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.rdfconnection.RDFConnectionFuseki;
import org.apache.jena.riot.Lang;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.SD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients that were written for Fuseki and Oxigraph, with the addresses and parameters that those have. */
class OtherServersClientsTest {
    private static final String DATA = "<urn:s> <urn:p> 1, 2.50, 'é'@fr, 'a\\nb', [ <urn:q> '1'^^<urn:t> ] . <urn:p> <"
            + RDFS.DOMAIN + "> <urn:C> .";

    @TempDir
    Path folder;

    private Served serve() {
        return Served.at(folder.resolve("ds"), Served.access(false, null, null), Served.LIMITS);
    }

    private static org.apache.jena.rdf.model.Model model(String turtle) {
        return org.apache.jena.riot.RDFParser.fromString(turtle, Lang.TURTLE).toModel();
    }

    @ParameterizedTest
    @CsvSource({"false, /ds", "true, /ds", "false, ''", "false, /sparql"})
    void jenaDoesEverythingAtOneAddress(boolean fuseki, String path) throws IOException {
        try (Served server = serve();
                RDFConnection jena = fuseki
                        ? RDFConnectionFuseki.create()
                                .destination(server.url(path))
                                .build()
                        : RDFConnection.connect(server.url(path))) {
            jena.load(model(DATA));
            jena.put("urn:g", model(DATA));
            assertThat(jena.fetch().isIsomorphicWith(model(DATA))).isTrue();
            assertThat(jena.fetch("urn:g").isIsomorphicWith(model(DATA))).isTrue();
            assertThatThrownBy(() -> jena.fetch("urn:none")).hasMessageContaining("404");
            assertThat(jena.queryAsk("ASK { <urn:s> a <urn:C> }")).isTrue();
            List<String> rows = new ArrayList<>();
            jena.querySelect(
                    "SELECT ?o ?none { GRAPH <urn:g> { <urn:s> <urn:p> ?o } FILTER isLiteral(?o) }",
                    row -> rows.add(row.getLiteral("o").getLexicalForm() + row.contains("none")));
            assertThat(rows).containsExactlyInAnyOrder("1false", "2.50false", "éfalse", "a\nbfalse");
            String wide = IntStream.range(0, 20)
                    .mapToObj(i -> "(" + i + " AS ?v" + i + ")")
                    .collect(Collectors.joining(" ", "SELECT ", " {}"));
            jena.querySelect(wide, row -> rows.add("v" + row.getLiteral("v19").getInt()));
            assertThat(rows).contains("v19");
            assertThat(jena.queryConstruct("CONSTRUCT WHERE { ?s <urn:q> ?o }").size())
                    .isEqualTo(2);
            jena.update("INSERT DATA { GRAPH <urn:h> { <urn:a> <urn:b> <urn:c> } }");
            jena.delete("urn:g");
            if (path.equals("/ds")) {
                org.apache.jena.query.Dataset all = jena.fetchDataset();
                assertThat(all.listNames()).toIterable().containsExactly("urn:h");
                jena.update("DROP ALL");
                jena.putDataset(all);
                assertThat(jena.fetchDataset().asDatasetGraph().stream()).hasSize(8);
            }
        }
    }

    private String curl(Served server, String line) throws Exception {
        Files.writeString(folder.resolve("data.ttl"), "<urn:s> <urn:p> 'from a file' .");
        Files.writeString(folder.resolve("data.nq"), "<urn:s> <urn:p> \"a quad\" <urn:q> .\n");
        Process process = new ProcessBuilder(
                        "sh", "-c", "curl -sS --noproxy '*' --fail-with-body " + line.replace("URL", server.url("")))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            -X POST -H 'Content-Type: text/turtle' -T data.ttl 'URL/store?default'                  | <urn:s> <urn:p> "from a file" .
            -X POST -H 'Content-Type: text/turtle' -T data.ttl 'URL/store?graph=urn:g'              | "from a file" <urn:g> .
            -X POST -H 'Content-Type: application/n-quads' -T data.nq 'URL/store?no_transaction'    | "a quad" <urn:q> .
            -X POST -H 'Content-Type: application/sparql-update' --data 'INSERT DATA {<urn:s> <urn:p> "u"}' URL/update | "u" .
            --data-urlencode 'update=INSERT DATA {<urn:s> <urn:p> "u"}' URL/ds/update               | "u" .
            --data-urlencode 'update=INSERT DATA {<urn:s> <urn:p> "u"}' URL/ds                      | "u" .
            -H 'Content-Type: text/turtle' --data-binary @data.ttl URL/ds/data                      | "from a file" .
            -H 'Content-Type: text/turtle' --data-binary @data.ttl URL/ds                           | "from a file" .
            -X PUT -H 'Content-Type: text/turtle' --data-binary @data.ttl 'URL/ds/data?graph=default' | "from a file" .
            -F file=@data.ttl 'URL/ds/data?graph=urn:g'                                             | "from a file" <urn:g> .
            -F file=@data.nq URL/ds/upload                                                          | "a quad" <urn:q> .
            """)
    void curlWrites(String line, String quad) throws Exception {
        try (Served server = serve()) {
            curl(server, line);
            assertThat(curl(server, "-H 'Accept: application/n-quads' URL/store")
                            .lines())
                    .singleElement()
                    .asString()
                    .endsWith(quad);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            -X POST -H 'Content-Type:application/sparql-query' --data 'SELECT ?o {?s ex:p ?o}' URL/query | "value":"named"
            -G --data-urlencode 'query=SELECT ?o {?s ex:p ?o}' -d output=csv URL/ds/sparql          | named
            -d 'query=ASK {}' -d format=xml URL/ds/query                                            | <boolean>true
            -d 'query=ASK {}' -d format=xml -H 'Accept: text/csv' URL/ds                            | true
            -d 'query=ASK {}' -d format=json -H 'Accept: text/html,application/xml;q=0.9,*/*;q=0.8' URL/ds | "boolean":true
            -d 'query=DESCRIBE ex:s' -d output=json-ld URL/ds                                       | "@id":"http://example.org/s"
            -d 'query=DESCRIBE ex:s' URL/ds                                                         | ex:p "named"
            -d 'query=SELECT ?o {?s ex:p ?o}' -d output=text 'URL/query?union-default-graph'        | "named"
            'URL/ds/get?graph=union'                                                                | "named"
            URL/ds                                                                                  | "named" <urn:g> .
            URL/ds/prefixes                                                                         | [{"prefix":"ex","uri":"http://example.org/"}]
            'URL/prefixes?prefix=ex'                                                                | http://example.org/
            'URL/$/datasets/ds'                                                                     | "ds.name" : "/ds"
            """)
    void curlReads(String line, String expected) throws Exception {
        try (Served server = serve()) {
            server.update("INSERT DATA { GRAPH <urn:g> { :s :p 'named' } }").expect(204);
            curl(server, "-d prefix=ex -d uri=http://example.org/ URL/ds/prefixes");
            assertThat(curl(server, line)).contains(expected);
        }
    }

    @Test
    void whatAnUploadPassesOverIsToldInAHeader() throws Exception {
        Files.writeString(
                folder.resolve("pom.xml"),
                "<project xmlns='http://maven.apache.org/POM/4.0.0'><name>x</name></project>");
        try (Served server = serve()) {
            assertThat(curl(server, "-i -F 'f=@pom.xml;type=application/octet-stream' -F f=@data.ttl URL/data"))
                    .contains("Thence-Warning: pom.xml: passed over");
            assertThat(server.send(
                                    "POST",
                                    "/data",
                                    "{\"@id\": \"urn:s\", \"größe\": 1}",
                                    "Content-Type",
                                    "application/ld+json")
                            .header("Thence-Warning"))
                    .contains("gr??e");
            assertThat(server.send("GET", "/data", null).body().lines()).hasSize(1);
        }
    }

    @Test
    void aRequestMayLowerTheTimeLimitButNotRaiseIt() throws IOException {
        String endless = "query="
                + Served.encode(
                        "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)))) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?x ?o }");
        try (Served server = new Served(
                folder, Served.access(false, null, null), new Limits(Duration.ofMillis(600), 9999, 9999, 9, 9))) {
            assertThat(server.send("GET", "/sparql?timeout=0.1&" + endless, null)
                            .expect(503))
                    .contains("0.1 s");
            assertThat(server.send("POST", "/sparql", "timeout=100&" + endless, "Content-Type", SparqlRoute.FORM)
                            .expect(503))
                    .contains("0.6 s");

            server.send("PUT", "/store?graph=union", "").expect(400);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/sparql", "/sparql/rdfs", "/ds/query", "/repositories/ds"})
    void theDescriptionOfTheAddressThatWasAskedHasABlankSubject(String path) throws IOException {
        try (Served server = serve()) {
            assertThat(server.send("GET", path, null, "Accept", "application/n-triples")
                            .expect(200))
                    .containsPattern("(?m)^_:\\w+ <" + SD.ENDPOINT + "> <" + server.url(path) + "> \\.$");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/kb"})
    void behindAProxyEveryAddressIsThePublicOne(String passedOn) throws IOException {
        String base = "https://example.org/kb";
        try (Served server = Served.many(
                folder,
                new AccessControl("127.0.0.1", false, null, null, List.of(), List.of(), URI.create(base + "/")))) {
            assertThat(server.send("POST", passedOn + "/$/datasets?dbName=ds", "", "Origin", "https://example.org")
                            .header("Location"))
                    .isEqualTo(base + "/ds");
            assertThat(server.send("POST", passedOn + "/ds/store", DATA, "Content-Type", "text/turtle")
                            .header("Location"))
                    .startsWith(base + "/ds/store/");
            server.send("PUT", passedOn + "/ds/store/mine", DATA, "Content-Type", "text/turtle")
                    .expect(201);
            server.send("GET", passedOn + "/ds/data?graph=" + base + "/ds/store/mine", null)
                    .expect(200);
            assertThat(server.send("GET", passedOn + "/ds/sparql", null).expect(200))
                    .contains("<" + base + "/ds/sparql/rdfs>")
                    .doesNotContain("127.0.0.1");
            assertThat(server.send("POST", passedOn + "/repositories/ds/transactions", "")
                            .header("Location"))
                    .startsWith(base + "/repositories/ds/transactions/");
            assertThat(server.send("GET", passedOn + "/ds", null, "Accept", "text/html")
                            .header("Location"))
                    .isEqualTo("./ds/");
            server.send("GET", passedOn + "/ds/workbench/main.js", null).expect(200);
        }
    }
}
