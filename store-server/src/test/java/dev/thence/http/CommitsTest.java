package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.http.exchange.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommitsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"/sparql?query=ASK%7B%7D&", "/store?", "/check?", "/explain?triple=rdf:type+a+rdf:Property&"})
    void aReadWaitsForTheCommitThatItNames(String path) throws IOException {
        try (Served server = new Served(folder)) {
            CompletableFuture<Served.Answer> early =
                    CompletableFuture.supplyAsync(() -> server.send("GET", path + "min-commit=2", null));
            assertThat(server.update("INSERT DATA { :a :b 1 }").header("Thence-Commit"))
                    .isEqualTo("1");
            assertThat(server.send("POST", "/store?default", "<urn:a> <urn:b> 2 .", "Content-Type", "text/turtle")
                            .header("Thence-Commit"))
                    .isEqualTo("2");
            early.join().expect(200);
            assertThat(early.join().header("Thence-Commit")).isEqualTo("2");
            assertThat(server.send("GET", path + "min-commit=soon", null).expect(400))
                    .contains("whole number");
        }
    }

    @Test
    void aCommitThatDoesNotComeIsARefusalAndThatHasTheHeaderToo() throws IOException {
        try (Served server = new Served(
                folder, Served.access(false, null, null), new Limits(Duration.ofMillis(200), 1000, 1000, 9, 9))) {
            Served.Answer refused = server.send("GET", "/store?min-commit=9", null);
            assertThat(refused.expect(503)).contains("at commit 0", "commit 9 has not come");
            assertThat(refused.header("Thence-Commit")).isEqualTo("0");
        }
    }

    @Test
    void rulesAreReplacedInOneCommitAndABadTextChangesNothing(@TempDir Path parent) throws IOException {
        String rule = "RULE { ?b <urn:q> ?a } WHERE { ?a <urn:p> ?b }";
        String ask = "?query=" + Served.encode("ASK { <urn:b> <urn:q> <urn:a> }");
        try (Served served = new Served(parent)) {
            served.update("INSERT DATA { <urn:a> <urn:p> <urn:b> }").expect(204);
            assertThat(served.send("PUT", "/rules", rule).header("Thence-Commit"))
                    .isEqualTo("2");
            assertThat(served.send("PUT", "/rules", "\nRULE { ?x <urn:q> 1 } WHERE {}")
                            .expect(400))
                    .contains("line 2", "?x");
            assertThat(served.send("GET", "/rules", null).expect(200)).isEqualTo(rule);
            assertThat(served.send("GET", "/sparql/rules" + ask, null).expect(200))
                    .contains("true");
            assertThat(served.send("GET", "/sparql/owl-rl" + ask, null).expect(200))
                    .contains("false");
            served.send("DELETE", "/rules", null).expect(204);
            assertThat(served.send("GET", "/sparql/rules" + ask, null).expect(200))
                    .contains("false");
        }
    }
}
