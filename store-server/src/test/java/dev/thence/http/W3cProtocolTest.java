package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.W3c;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's tests of the SPARQL Protocol and the Graph Store Protocol, request by request. */
class W3cProtocolTest {
    private static final Map<String, String> STATUSES =
            Map.of("OK", "200", "Created", "201", "NoContent", "204", "NotFound", "404");

    @TempDir
    static Path folder;

    private static Served server;

    @BeforeAll
    static void start() {
        server = new Served(folder);
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    @TestFactory
    Stream<DynamicTest> protocols() {
        return Stream.of("protocol", "graph-store-protocol")
                .flatMap(name -> W3c.tests(PublicData.path("w3c/sparql/sparql11/" + name + "/manifest.ttl")).stream())
                .map(test -> DynamicTest.dynamicTest(
                        test.name(), () -> Assertions.assertDoesNotThrow(() -> run(test), test.name())));
    }

    private static void run(W3c test) throws IOException {
        server.send("DELETE", "/store", null).expect(204);
        test.all("graphData")
                .forEach(graph -> server.send(
                                "PUT",
                                "/store?graph=" + graph.get("label").text(),
                                graph.get("graph").content(),
                                "Content-Type",
                                "text/turtle")
                        .expect(201));
        String location = "";
        for (W3c request : test.get("action").list("requests")) {
            String path = request.get("absolutePath")
                    .text()
                    .replaceFirst("^/gsp", "/store")
                    .replace("$LOCATION$", location);
            byte[] body = request.has("body")
                    ? request.get("body")
                            .get("chars")
                            .text()
                            .getBytes(
                                    request.get("body").get("characterEncoding").text())
                    : null;
            String[] headers = request.list("headers").stream()
                    .flatMap(header -> Stream.of(
                            header.get("fieldName").text(),
                            header.get("fieldValue").text()))
                    .toArray(String[]::new);
            Served.Answer answer = new Served.Answer(
                    Served.exchange(request.get("methodName").text(), server.url(path), body, headers));
            check(request.get("resp"), answer);
            location = answer.headers().firstValue("Location").orElse(location);
        }
    }

    private static void check(W3c expected, Served.Answer answer) throws IOException {
        String statuses = expected.all("expectedStatus").stream()
                .map(W3c::localName)
                .map(name -> STATUSES.getOrDefault(
                        name, name.replace("StatusCode", "").replace('x', '.')))
                .collect(Collectors.joining("|"));
        assertThat(Integer.toString(answer.status())).as(answer.body()).matches(statuses);
        expected.list("headers")
                .forEach(header -> assertThat(
                                answer.header(header.get("fieldName").text()))
                        .isEqualTo(header.get("fieldValue").text()));
        if (expected.has("expectedLocation")) {
            assertThat(answer.header("Location")).isNotEmpty();
        }
        if (expected.has("expectedBoolean")) {
            assertThat(answer.body())
                    .contains("\"boolean\":" + expected.get("expectedBoolean").text());
        }
        if (expected.has("expectedFormat")) {
            assertThat(answer.header("Content-Type"))
                    .startsWith(
                            expected.get("expectedFormat").text().equals("RDF")
                                    ? "text/turtle"
                                    : "application/sparql-results+json");
        }
        if (expected.has("body")) {
            Model wanted =
                    Rio.parse(new StringReader(expected.get("body").get("chars").text()), RDFFormat.TURTLE);
            assertThat(Models.isomorphic(Rio.parse(new StringReader(answer.body()), RDFFormat.TURTLE), wanted))
                    .as(answer.body())
                    .isTrue();
        }
    }
}
