package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Turtle;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SD;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProtocolTest {
    @TempDir
    Path folder;

    private Served server;

    @BeforeEach
    void start() {
        server = new Served(folder);
        server.update("INSERT DATA { :a sc :b . :x a :a }").expect(204);
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    private static String ask(String pattern) {
        return "query=" + Served.encode(Turtle.expand("ASK {" + pattern + "}"));
    }

    @ParameterizedTest
    @CsvSource({
        "/sparql?, true, true",
        "/sparql?regime=RDF&, true, false",
        "/sparql?infer=false&, false, false",
        "/sparql/simple?, false, false",
        "/sparql/rdf?, true, false",
        "/sparql/rdfs?, true, true"
    })
    void theRegimeIsChosenPerRequest(String path, boolean rdf, boolean rdfs) {
        assertThat(server.send("GET", path + ask("rdf:type a rdf:Property"), null)
                        .expect(200))
                .contains(":" + rdf);
        assertThat(server.send("GET", path + ask(":x a :b"), null).expect(200)).contains(":" + rdfs);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        SELECT    | */*                                                  | application/sparql-results+json
        SELECT    | text/csv;q=0.5, application/sparql-results+xml;q=0.9 | application/sparql-results+xml
        SELECT    | text/tab-separated-values, */*                       | text/tab-separated-values
        SELECT    | application/sparql-results+json;q=0, application/*   | application/sparql-results+xml
        CONSTRUCT | text/html, */*;q=0.8                                 | text/turtle
        CONSTRUCT | application/ld+json, application/trig                | application/ld+json
        CONSTRUCT | application/n-quads                                  | application/n-quads
        """)
    void theFormatIsNegotiated(String form, String accept, String type) {
        Served.Answer answer = server.send(
                "GET",
                "/sparql?query=" + Served.encode(form + (form.equals("SELECT") ? " *" : "") + " WHERE { ?s ?p ?o }"),
                null,
                "Accept",
                accept);
        assertThat(answer.expect(200)).contains("http://example.org/x");
        assertThat(answer.header("Content-Type")).startsWith(type);
    }

    @Test
    void aFormatThatCannotBeGivenIsRefusedWithThoseThatCan() {
        assertThat(server.send("GET", "/sparql?" + ask(""), null, "Accept", "image/png")
                        .expect(406))
                .contains("text/csv");
    }

    @Test
    void theServiceDescriptionNamesEachRegimeAndItsEndpoint() throws IOException {
        Model description =
                Rio.parse(new StringReader(server.send("GET", "/sparql", null).expect(200)), RDFFormat.TURTLE);
        for (Regime regime : Regime.values()) {
            Resource service = Models.subject(
                            description.filter(null, SD.ENDPOINT, Values.iri(server.url("/sparql/" + regime))))
                    .orElseThrow();
            assertThat(description
                            .filter(service, SD.DEFAULT_ENTAILMENT_REGIME, null)
                            .objects())
                    .containsExactly(Values.iri(regime.iri()));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 20_000})
    void bodiesTravelGzippedInBothDirections(int triples) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(body)) {
            out.write(IntStream.range(0, triples)
                    .mapToObj(i -> "<urn:subject> <urn:predicate> \"" + i + "\" .\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8));
        }
        String url = server.url("/store?graph=urn:g");
        assertThat(Served.exchange(
                                "PUT",
                                url,
                                body.toByteArray(),
                                "Content-Type",
                                "application/n-triples",
                                "Content-Encoding",
                                "gzip")
                        .statusCode())
                .isEqualTo(201);
        byte[] reply = Served.exchange("GET", url, null, "Accept", "application/n-triples", "Accept-Encoding", "gzip")
                .body();
        assertThat(new String(new GZIPInputStream(new ByteArrayInputStream(reply)).readAllBytes(), UTF_8).lines())
                .hasSize(triples);
    }

    @Test
    void theGraphStoreGivesAssertedDataUnlessARegimeIsNamed() {
        assertThat(server.send("GET", "/store?default", null).expect(200)).doesNotContain("rdfs:Resource");
        assertThat(server.send("GET", "/store?default&regime=rdfs", null).expect(200))
                .contains("rdfs:Resource");
    }

    @Test
    void aBadUploadLeavesTheGraphAsItWas() {
        String before = server.send("GET", "/store", null).expect(200);
        assertThat(server.send(
                                "PUT",
                                "/store?default",
                                "<urn:s> <urn:p> 1 .\n<urn:s> <urn:p> .",
                                "Content-Type",
                                "text/turtle")
                        .expect(400))
                .contains("line 2");
        assertThat(server.send(
                                "PUT",
                                "/store?default",
                                "<urn:s> <urn:p> <urn:o> <urn:g> .",
                                "Content-Type",
                                "application/n-quads")
                        .expect(400))
                .contains("urn:g");
        server.send("DELETE", "/store?grap=urn:g", null).expect(400);
        assertThat(server.send("GET", "/store", null).body()).isEqualTo(before);
    }

    @Test
    void anUpdateRequestIsOneTransaction() {
        server.update("INSERT DATA { :y a :a } ; INSERT DATA { :z nope:p 1 }").expect(400);
        assertThat(server.query("ASK { :y a :a }").body()).isEqualTo("false\r\n");
    }

    @Test
    void requestsAreLoggedAndCounted() {
        server.send("GET", "/health", null).expect(200);
        assertThat(server.send("GET", "/metrics", null).expect(200)).contains("thence_asserted_quads 2.0");
        SafetyTest.eventually(() -> server.send("GET", "/metrics", null)
                .body()
                .contains("thence_requests_seconds_count{route=\"/sparql\",status=\"204\"} 1"));
        SafetyTest.eventually(() -> server.log.toString().contains("POST /sparql 204"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
        ENCODE_FOR_URI('\\U0001F96D *~')      ; %F0%9F%A5%AD%20%2A~
        '\\uFB00' < '\\U0001F96D'             ; true
        xsd:double('NaN') = xsd:double('NaN') ; false
        -0.0e0 = 0.0e0                        ; true
        xsd:string(' a  b')                   ; ` a  b`
        """)
    void functionsFollowTheStandardWhereRdf4jDoesNot(String expression, String value) {
        assertThat(server.query("SELECT (" + expression + " AS ?v) {}").expect(200))
                .isEqualTo("v\r\n" + value + "\r\n");
    }

    @Test
    void eachDeclarationHoldsFromWhereItStands() {
        server.update(
                        "BASE <urn:no> BASE <http://a/> PREFIX p: <x#> BASE <b/> PREFIX q: <http://a/x#> INSERT DATA { p:s <p> 1 } ; PREFIX p: <urn:> INSERT DATA { q:s <p> p:o }")
                .expect(204);
        assertThat(server.query("ASK { <http://a/x#s> <http://a/b/p> 1 , <urn:o> } VALUES ?v { 1 }")
                        .body())
                .isEqualTo("true\r\n");
    }

    @Test
    void explainAndCheckAreRoutes() {
        assertThat(server.send(
                                "GET",
                                "/explain?all&triple="
                                        + Served.encode("<http://example.org/x> a <http://example.org/b>"),
                                null)
                        .expect(200))
                .contains("\"holds\":true", "\"rule\":\"rdfs9\"", "\"sources\":[{");
        assertThat(server.send("GET", "/explain?triple=" + Served.encode("<urn:x> a <urn:b>"), null)
                        .expect(200))
                .isEqualTo("{\"holds\":false}\n");
        server.update("INSERT DATA { :x :p 'one'^^xsd:int }").expect(204);
        assertThat(server.send("GET", "/check", null).expect(200))
                .contains("\"kind\":\"ill-typed-literal\"", "\"consistent\":false");
        assertThat(server.send("GET", "/check?datatypes=none", null).expect(200))
                .contains("\"consistent\":true");
    }
}
