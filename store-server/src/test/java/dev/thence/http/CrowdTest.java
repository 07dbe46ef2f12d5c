package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.Turtle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sixty-four clients at once, against a server process with a 512 MB heap. {@code -Psoak} makes it a minute. */
class CrowdTest {
    private static final int CLIENTS = 64;
    private static final String INCREMENT =
            "DELETE { :counter :is ?n . :mirror :is ?n } INSERT { :counter :is ?m . :mirror :is ?m . [] a :Step } WHERE { :counter :is ?n BIND(?n + 1 AS ?m) }";
    private static final String READ =
            "SELECT ?a ?b ?steps { :counter :is ?a . :mirror :is ?b { SELECT (COUNT(*) AS ?steps) { ?step a :Event } } }";

    private String url;

    private String post(String kind, String text, int status) {
        return new Served.Answer(Served.exchange(
                        "POST",
                        url,
                        Turtle.expand(text).getBytes(UTF_8),
                        "Content-Type",
                        "application/sparql-" + kind,
                        "Accept",
                        "text/csv"))
                .expect(status);
    }

    @Test
    void noIncrementIsLostNoHalfCommitIsSeenAndSigtermStopsCleanly(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("log");
        Path store = folder.resolve("store");
        Process server = Run.process(List.of("-Xmx512m"), "serve", store, "--port", 0, "--load", "../examples")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        ExecutorService pool = Executors.newFixedThreadPool(CLIENTS);
        AtomicLong increments = new AtomicLong();
        AtomicLong reads = new AtomicLong();
        try {
            SafetyTest.eventually(() -> read(log).contains("/sparql\n"));
            url = read(log).replaceFirst("(?s).* at (\\S+/sparql).*", "$1");
            post("update", "INSERT DATA { :counter :is 0 . :mirror :is 0 . :Step sc :Event }", 204);
            long end = System.nanoTime()
                    + Duration.ofSeconds(Integer.getInteger("thence.tries", 300) >= 10_000 ? 60 : 6)
                            .toNanos();
            Callable<Boolean> client = () -> {
                do {
                    post("update", INCREMENT, 204);
                    increments.incrementAndGet();
                    assertThat(post("query", READ, 200)).matches("a,b,steps\r\n(\\d+),\\1,\\1\r\n");
                    reads.incrementAndGet();
                } while (System.nanoTime() < end);
                return true;
            };
            for (Future<Boolean> done : pool.invokeAll(Collections.nCopies(CLIENTS, client))) {
                done.get();
            }
            server.destroy();
            assertThat(server.waitFor()).isZero();
        } finally {
            pool.shutdownNow();
            server.destroyForcibly().waitFor();
        }
        System.out.println(CLIENTS + " clients made " + increments + " increments and " + reads + " reads");
        assertThat(read(log)).endsWith("Stopped.\n");
        assertThat(Run.thence("query", store, Turtle.expand(READ), "--format", "csv")
                        .ok())
                .contains("\n" + increments + "," + increments + ",");
        Run.thence("verify", store).ok();
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
