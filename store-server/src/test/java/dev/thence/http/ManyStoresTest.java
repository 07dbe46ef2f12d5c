package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.Stores;
import dev.thence.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A hundred stores in a small heap, under readers and writers, while others come and go. */
class ManyStoresTest {
    private static final int STORES = 100;
    private static final int TRIPLES = 20;

    private final AtomicIntegerArray written = new AtomicIntegerArray(STORES);
    private final Queue<String> faults = new ConcurrentLinkedQueue<>();
    private String url;

    private Served.Answer send(String method, String path, String update, int... expected) {
        Served.Answer answer = new Served.Answer(Served.exchange(
                method,
                url + path,
                update.getBytes(UTF_8),
                "Content-Type",
                "application/sparql-update",
                "Accept",
                "text/csv, */*"));
        if (IntStream.of(expected).noneMatch(status -> status == answer.status())) {
            faults.add(method + " " + path + ": " + answer.status() + " " + answer.body());
        }
        return answer;
    }

    private static String insertion() {
        return IntStream.range(0, TRIPLES)
                .mapToObj(i -> "<urn:" + UUID.randomUUID() + "> <urn:p> " + i)
                .collect(Collectors.joining(" . ", "INSERT DATA { ", " }"));
    }

    private String count(String store, int... expected) {
        return send(
                        "GET",
                        "/" + store + "/sparql?query=" + Served.encode("SELECT (COUNT(*) AS ?n) { ?s <urn:p> ?o }"),
                        "",
                        expected)
                .body();
    }

    private void step(int role, Random random) {
        int store = random.nextInt(STORES);
        String passing = "p" + random.nextInt(3);
        switch (role) {
            case 0, 1, 2 -> {
                send("POST", "/s" + store + "/update", insertion(), 204);
                written.addAndGet(store, TRIPLES);
            }
            case 3, 4 -> {
                int least = written.get(store);
                int seen = Integer.parseInt(count("s" + store, 200).replaceAll("\\D", ""));
                assertThat(seen).isGreaterThanOrEqualTo(least);
                assertThat(seen % TRIPLES).isZero();
            }
            case 5 -> {
                send("POST", "/$/datasets?dbName=" + passing, "", 200, 409);
                send("POST", "/$/compact/" + (random.nextBoolean() ? passing : "s" + store), "", 200, 404, 503);
                send("DELETE", "/$/datasets/p" + random.nextInt(3), "", 200, 404);
            }
            default -> {
                send("POST", "/" + passing + "/update", insertion(), 204, 404, 503);
                count(passing, 200, 404, 503);
            }
        }
    }

    @Test
    void noReplyIsAFailureAndNothingIsLost(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("log");
        Path root = folder.resolve("stores");
        Process server = Run.process(List.of("-Xmx512m"), "serve", "--stores", root, "--port", 0)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Pattern ready = Pattern.compile("workbench is at (\\S+)/\\n");
            while (url == null) {
                assertThat(server.isAlive()).as(Files.readString(log)).isTrue();
                Thread.sleep(50);
                url = ready.matcher(Files.readString(log))
                        .results()
                        .map(found -> found.group(1))
                        .findFirst()
                        .orElse(null);
            }
            IntStream.range(0, STORES).forEach(store -> send("POST", "/$/datasets?dbName=s" + store, "", 200));
            long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.getLong("thence.soak.seconds", 10));
            IntStream.range(0, 7)
                    .mapToObj(role -> CompletableFuture.runAsync(
                            () -> {
                                Random random = new Random(role);
                                while (System.nanoTime() < end) {
                                    step(role, random);
                                }
                            },
                            work -> new Thread(work).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            server.destroy();
        }
        assertThat(server.waitFor()).isZero();
        assertThat(faults).isEmpty();
        assertThat(Files.readString(log)).doesNotContain("ERROR", "Exception");
        for (int store = 0; store < STORES; store++) {
            try (Store reopened = Store.open(root.resolve("s" + store))) {
                assertThat(Stores.quads(reopened, Regime.SIMPLE)).hasSize(written.get(store));
                assertThat(Stores.faults(reopened)).isEmpty();
            }
        }
    }
}
