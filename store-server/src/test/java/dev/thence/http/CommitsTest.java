package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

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
}
