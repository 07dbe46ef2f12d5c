package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Run;
import dev.thence.Turtle;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Ordinary readers and writers beside every kind of excessive request, against a server process with a 512 MB heap.
 * {@code -Dthence.soak.seconds} says for how long. It prints the worst overrun of the time limit.
 */
class SoakTest {
    private static final int LIMIT_SECONDS = 3;
    private static final String PRODUCT = "{ :s :p ?a , ?b , ?c , ?d , ?e }";

    private final AtomicLong slowestNanos = new AtomicLong();
    private final Map<String, LongAdder> outcomes = new ConcurrentSkipListMap<>();
    private URI server;

    private static String repeated(int times, IntFunction<String> part, String between) {
        return IntStream.range(0, times).mapToObj(part).collect(Collectors.joining(between));
    }

    private void send(String name, String path, String type, String body) {
        long start = System.nanoTime();
        String outcome;
        try {
            HttpResponse<byte[]> reply =
                    Served.exchange("POST", server + path, Turtle.expand(body).getBytes(UTF_8), "Content-Type", type);
            outcome = Integer.toString(reply.statusCode());
        } catch (UncheckedIOException e) {
            assertThat(e.getCause()).as(name).isNotInstanceOf(HttpTimeoutException.class);
            outcome = "cut off";
        }
        slowestNanos.accumulateAndGet(System.nanoTime() - start, Math::max);
        outcomes.computeIfAbsent(name + " " + outcome, key -> new LongAdder()).increment();
    }

    private Runnable query(String name, String text) {
        return () -> send(name, "/sparql", "application/sparql-query", text);
    }

    private Runnable update(String name, String text) {
        return () -> send(name, "/sparql", "application/sparql-update", text);
    }

    private Runnable leaving(String request) {
        return () -> {
            try (Socket socket = new Socket(server.getHost(), server.getPort())) {
                socket.getOutputStream().write(request.getBytes(UTF_8));
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(300));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private List<Runnable> excesses(int silentPort) {
        String taxonomy = "GRAPH :big { " + repeated(30_000, i -> ":c" + (i + 1) + " sc :c" + i + " .", " ") + " }";
        String wide = repeated(500_000, i -> ":d" + (i + 1) + " sc :d" + i / 4 + " .", " ");
        return List.of(
                query("sort", "SELECT * " + PRODUCT + " ORDER BY ?e"),
                query("concat", "SELECT (GROUP_CONCAT(?e) AS ?all) " + PRODUCT),
                query("distinct", "SELECT (COUNT(DISTINCT *) AS ?n) (COUNT(*) AS ?m) " + PRODUCT),
                query("in", "ASK { ?s ?p ?o FILTER(?s IN (" + repeated(100_000, i -> ":n" + i, ",") + ")) }"),
                query("dense", "ASK { :s :p " + repeated(3_000_000, i -> "1", ",") + " }"),
                query("unions", "SELECT * { " + repeated(10_000, i -> "{ ?s :q" + i + " ?o }", " UNION ") + " }"),
                update(
                        "optionals",
                        "DELETE { ?s :none ?o } WHERE { ?s :p ?o "
                                + repeated(2000, i -> "OPTIONAL { ?s :q ?v" + i + " }", " ") + " }"),
                update(
                        "service",
                        "INSERT { :s :q ?o } WHERE { SERVICE <http://127.0.0.1:" + silentPort + "/> { ?s ?p ?o } }"),
                update("deep schema", "INSERT DATA { " + taxonomy + " }"),
                () -> send("wide schema", "/store?graph=urn:wide", "text/turtle", wide),
                leaving("GET /sparql?query=" + Served.encode(Turtle.expand("SELECT * " + PRODUCT))
                        + " HTTP/1.1\r\nHost: localhost\r\n\r\n"),
                leaving("PUT /store?default HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n<urn:"));
    }

    private void replacePage() {
        byte[] noise = new byte[25_000];
        ThreadLocalRandom.current().nextBytes(noise);
        update(
                        "write",
                        "DELETE WHERE { :page :is ?o } ; INSERT DATA { :page :is '"
                                + HexFormat.of().formatHex(noise) + "' }")
                .run();
    }

    @Test
    void everyRequestEndsAndTheStoreStaysSoundAndSmall(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("log");
        Path store = folder.resolve("store");
        ExecutorService clients = Executors.newCachedThreadPool();
        try (ServerSocket silent = new ServerSocket(0, 1000, InetAddress.getLoopbackAddress())) {
            Process process = Run.process(
                            List.of("-Xmx512m"),
                            "serve",
                            store,
                            "--port",
                            0,
                            "--load",
                            "../examples",
                            "--timeout",
                            LIMIT_SECONDS,
                            "--allow-remote",
                            "http://127.0.0.1:" + silent.getLocalPort())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                SafetyTest.eventually(() -> CrowdTest.read(log).contains("/sparql\n"));
                server = URI.create(CrowdTest.read(log).replaceFirst("(?s).* at (\\S+)/sparql.*", "$1"));
                update("numbers", "INSERT DATA { :s :p " + repeated(300, Integer::toString, " , ") + " }")
                        .run();
                List<Runnable> excesses = excesses(silent.getLocalPort());
                AtomicInteger turn = new AtomicInteger();
                long end = System.nanoTime()
                        + Duration.ofSeconds(Long.getLong("thence.soak.seconds", 15))
                                .toNanos();
                Runnable excess = () ->
                        excesses.get(turn.getAndIncrement() % excesses.size()).run();
                Runnable health = () -> assertThat(
                                Served.exchange("GET", server + "/health", null).statusCode())
                        .isEqualTo(200);
                List<Callable<Boolean>> loops = Stream.of(
                                excess,
                                excess,
                                health,
                                this::replacePage,
                                this::replacePage,
                                query("read", "SELECT * { ?who :visits ?what }"))
                        .<Callable<Boolean>>map(step -> () -> {
                            while (System.nanoTime() < end || turn.get() < excesses.size()) {
                                step.run();
                                Thread.sleep(10);
                            }
                            return true;
                        })
                        .toList();
                for (Future<Boolean> loop : clients.invokeAll(loops)) {
                    loop.get();
                }
                process.destroy();
                assertThat(process.waitFor()).isZero();
            } finally {
                clients.shutdownNow();
                process.destroyForcibly().waitFor();
            }
        }
        System.out.printf(
                Locale.ROOT,
                "Worst overrun of the limit: %.2f s. %s%n",
                slowestNanos.get() / 1e9 - LIMIT_SECONDS,
                outcomes);
        assertThat(outcomes.keySet())
                .contains("write 204", "read 200")
                .noneMatch(outcome -> outcome.matches("read (?!200).*|.* 500"));
        assertThat(CrowdTest.read(log))
                .doesNotContain("Exception", "OutOfMemory")
                .endsWith("Stopped.\n");
        assertThat(Stream.of(store.toFile().listFiles()).mapToLong(File::length).sum())
                .isLessThan(20 << 20);
        Run.thence("verify", store).ok();
    }
}
