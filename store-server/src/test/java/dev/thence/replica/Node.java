package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.Turtle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code thence serve} as a process of its own, which can be killed and started again. */
final class Node implements AutoCloseable {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Pattern ADDRESS = Pattern.compile("at (http://\\S+)/sparql");

    final Path store;
    private final Path log;
    private Process process;
    private volatile String address;

    Node(Path store) {
        this.store = store;
        this.log = store.resolveSibling(store.getFileName() + ".log");
    }

    static void await(Supplier<String> what, BooleanSupplier condition) {
        for (long start = System.nanoTime();
                !condition.getAsBoolean();
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(25))) {
            if (System.nanoTime() - start > Duration.ofSeconds(90).toNanos()) {
                throw new AssertionError("waited in vain for " + what.get());
            }
        }
    }

    private void launch(Object... options) throws IOException {
        process = Run.process(
                        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m"),
                        Stream.concat(Stream.of("serve", store, "--port", 0), Stream.of(options))
                                .toArray())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    Node start(Object... options) throws IOException {
        launch(options);
        await(this::log, () -> ADDRESS.matcher(log()).find() || !process.isAlive());
        address = ADDRESS.matcher(log())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(log()))
                .group(1);
        return this;
    }

    /** Starts it, and gives what it has said by the time that it stops with a status. */
    String stopsWith(int status, Object... options) throws IOException {
        launch(options);
        await(this::log, () -> !process.isAlive());
        assertThat(process.exitValue()).as(log()).isEqualTo(status);
        assertThat(log()).doesNotContain("\tat ");
        return log();
    }

    String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    HttpResponse<String> send(String path, String type, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + path))
                .timeout(Duration.ofSeconds(90))
                .header("Accept", "text/tab-separated-values");
        try {
            return CLIENT.send(
                    (body == null
                                    ? request
                                    : request.header("Content-Type", type)
                                            .POST(HttpRequest.BodyPublishers.ofString(body)))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    String get(String path) {
        return send(path, null, null).body();
    }

    HttpResponse<String> update(String text) {
        return send("/sparql", "application/sparql-update", Turtle.expand(text));
    }

    /** The number of the commit that a write made. */
    long committed(HttpResponse<String> reply) {
        assertThat(reply.statusCode()).as(reply.body() + log()).isBetween(200, 204);
        return reply.headers().firstValueAsLong("Thence-Commit").orElseThrow();
    }

    long write(String update) {
        return committed(update(update));
    }

    /** The sorted rows of a query, as of a commit at the earliest. */
    List<String> rows(long commit, Regime regime, String query) {
        HttpResponse<String> reply = send(
                "/sparql?min-commit=" + commit + "&regime=" + regime, "application/sparql-query", Turtle.expand(query));
        assertThat(committed(reply)).isGreaterThanOrEqualTo(commit);
        return reply.body().lines().skip(1).sorted().toList();
    }

    void awaitHealth(String... lines) {
        await(
                () -> List.of(lines) + " in " + get("/health") + log(),
                () -> get("/health").lines().toList().containsAll(List.of(lines)));
    }

    /** Sends SIGTERM, and expects a clean stop. */
    void stop() {
        process.destroy();
        assertThat(process.onExit().join().exitValue()).as(log()).isZero();
    }

    /** Kills it. */
    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
