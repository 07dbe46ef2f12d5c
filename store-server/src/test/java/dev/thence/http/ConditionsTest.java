package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditional requests, by section 13 of RFC 9110. */
class ConditionsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
/store?graph=urn:g | PUT   | text/turtle      | <urn:s> <urn:p> # .
/store?default     | POST  | text/turtle      | <urn:s> <urn:p> # .
/store             | PUT   | application/trig | <urn:g> { <urn:s> <urn:p> # }
/rules             | PUT   | text/plain       | RULE { ?s <urn:q> # } WHERE { ?s <urn:p> ?o }
/prefixes          | POST  | application/x-www-form-urlencoded | prefix=u&uri=urn:#
/settings          | PATCH | application/json | {"keep-changes": "#d"}
""")
    void aWriteHappensOnlyIfTheResourceIsAsTheClientSays(String path, String method, String type, String body)
            throws IOException {
        try (Served server = new Served(folder)) {
            assertThat(server.send(method, path, body.replace("#", "1"), "Content-Type", type)
                            .status())
                    .isBetween(200, 204);
            Served.Answer first = server.send("GET", path, null);
            String tag = first.header("ETag");
            server.send("GET", path, null, "If-None-Match", tag).expect(304);
            String second = body.replace("#", "2");
            server.send(method, path, second, "Content-Type", type, "If-None-Match", "*")
                    .expect(412);
            server.send(method, path, second, "Content-Type", type, "If-Match", "\"other\"")
                    .expect(412);
            server.send(method, path, second, "Content-Type", type, "If-Match", "W/" + tag)
                    .expect(412);
            server.send(method, path, second, "Content-Type", type, "Content-Range", "bytes 0-9/99")
                    .expect(400);
            assertThat(server.send("GET", path, null).body()).isEqualTo(first.body());
            assertThat(server.send(method, path, second, "Content-Type", type, "If-Match", "\"other\", " + tag)
                            .status())
                    .isBetween(200, 204);
            server.send(method, path, body.replace("#", "3"), "Content-Type", type, "If-Match", tag)
                    .expect(412);
            assertThat(server.send("GET", path, null, "If-None-Match", tag).expect(200))
                    .isNotEqualTo(first.body());
        }
    }

    @Test
    void aGraphIsCreatedOnceAndDeletedOnlyByItsTag() throws IOException {
        String graph = "/store?graph=urn:g";
        String triple = "<urn:s> <urn:p> 1 .";
        try (Served server = new Served(folder)) {
            server.send("PUT", graph, triple, "Content-Type", "text/turtle", "If-Match", "*")
                    .expect(412);
            assertThat(IntStream.range(0, 8)
                            .parallel()
                            .map(i -> server.send(
                                            "PUT", graph, triple, "Content-Type", "text/turtle", "If-None-Match", "*")
                                    .status())
                            .sorted())
                    .containsExactly(201, 412, 412, 412, 412, 412, 412, 412);
            String tag = server.send("GET", graph, null, "Accept", "application/n-triples")
                    .header("ETag");
            server.send("DELETE", graph, null, "If-Match", "\"other\"").expect(412);
            server.update("INSERT DATA { GRAPH :other { :a :b :c } }").expect(204);
            server.send("DELETE", graph, null, "If-Match", tag).expect(204);
        }
    }
}
