package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Closer;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.http.exchange.Limits;
import dev.thence.store.Isolation;
import dev.thence.store.Transaction;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No request holds the server past its limits. Every address here belongs to a server that the test starts on loopback. */
class StallTest {
    private static final String ENDLESS =
            "INSERT { :s :sum ?n } WHERE { SELECT (SUM(?a * ?b * ?c * ?d * ?e) AS ?n) { :s :p ?a , ?b , ?c , ?d , ?e } }";

    @TempDir
    Path folder;

    private Served served(Duration timeout, Duration idle, int places, String... allowed) {
        Served server = new Served(
                folder,
                Served.access(false, null, null),
                new Limits(timeout, timeout, idle, 1 << 24, 1 << 26, 64, places),
                allowed);
        Stores.add(
                server.sail.store(),
                IntStream.range(0, 300).mapToObj(Integer::toString).collect(Collectors.joining(" , ", ":s :p ", " .")));
        return server;
    }

    private static String post(String path, String type, int length, String body) {
        return "POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: " + type + "\r\nContent-Length: "
                + length + "\r\n\r\n" + body;
    }

    private static Socket update(Served server, String text) throws IOException {
        return server.raw(
                post("/sparql", "application/sparql-update", Turtle.expand(text).length(), Turtle.expand(text)));
    }

    private static void awaitActive(Served server, int requests) {
        SafetyTest.eventually(() ->
                server.send("GET", "/metrics", null).body().contains("thence_active_requests " + requests + ".0"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT { :s :q ?o } WHERE { SERVICE <URL> { ?s ?p ?o } }",
                "INSERT { :s :q ?o } WHERE { SERVICE SILENT <URL> { ?s ?p ?o } }",
                "LOAD <URL>",
                "LOAD SILENT <URL>"
            })
    void aRemoteServerThatDripsIsLeftAtTheTimeLimit(String update) throws Exception {
        try (ServerSocket remote = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Served server = served(
                        Duration.ofMillis(500),
                        Duration.ofMinutes(1),
                        4,
                        "http://127.0.0.1:" + remote.getLocalPort())) {
            CompletableFuture<Boolean> left = CompletableFuture.supplyAsync(() -> {
                try (Socket socket = remote.accept()) {
                    socket.getOutputStream()
                            .write("HTTP/1.1 200 OK\r\nContent-Type: application/sparql-results+json\r\n\r\n"
                                    .getBytes(UTF_8));
                    for (int drop = 0; drop < 1200; drop++) {
                        socket.getOutputStream().write(' ');
                        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
                    }
                    return false;
                } catch (IOException closed) {
                    return true;
                }
            });
            assertThat(server.update(update.replace("URL", "http://127.0.0.1:" + remote.getLocalPort() + "/"))
                            .expect(503))
                    .contains("time limit");
            assertThat(left.get()).isTrue();
        }
    }

    @Test
    void writersWhoseClientsLeaveGiveUpTheirPlaces() throws IOException {
        try (Served server = served(Duration.ZERO, Duration.ofMinutes(1), 3);
                Transaction holder = server.sail.store().begin(Isolation.EXCLUSIVE)) {
            try (Socket second = update(server, "INSERT DATA { :a :b :c }");
                    Socket third = server.raw(post("/store?default", "text/turtle", 25, "<urn:a> <urn:b> <urn:c> ."))) {
                awaitActive(server, 2);
                assertThat(List.of(second, third)).allMatch(Socket::isConnected);
            }
            awaitActive(server, 0);
            holder.commit();
            assertThat(server.query("ASK { :a :b :c }").expect(200)).startsWith("false");
        }
    }

    @Test
    void otherWritersGoOnWhileAnUpdateRunsAway() throws IOException {
        try (Served server = served(Duration.ZERO, Duration.ofMinutes(1), 3)) {
            try (Socket runaway = update(server, ENDLESS)) {
                awaitActive(server, 1);
                server.update("INSERT DATA { :a :b :c }").expect(204);
                server.send("POST", "/store?default", "<urn:a> <urn:b> <urn:c> .", "Content-Type", "text/turtle")
                        .expect(204);
                assertThat(runaway.getInputStream().available()).isZero();
            }
            awaitActive(server, 0);
        }
    }

    /** Each takes long enough to let the others pass, and must then notice that they have. */
    @Test
    void slowUpdatesAreStillSerializable() throws IOException {
        String increment =
                "DELETE { :n :is ?n } INSERT { :n :is ?m } WHERE { :n :is ?n { SELECT (MIN(?a + ?b + ?c) AS ?zero) { :s :p ?a , ?b , ?c FILTER(?c < 40) } } BIND(?n + ?zero + 1 AS ?m) }";
        try (Served server = served(Duration.ZERO, Duration.ofMinutes(1), 8)) {
            server.update("INSERT DATA { :n :is 0 }").expect(204);
            Stream.generate(() -> CompletableFuture.supplyAsync(
                            () -> server.update(increment), task -> new Thread(task).start()))
                    .limit(3)
                    .toList()
                    .forEach(reply -> reply.join().expect(204));
            assertThat(server.query("SELECT ?n { :n :is ?n }").body().lines()).containsExactly("n", "3");
        }
    }

    @ParameterizedTest
    @CsvSource({"/sparql, application/sparql-query, ASK, ' {}', 200", "/store?default, text/turtle, '#  ', abc, 204"})
    void aRequestTakesNoPlaceUntilItsBodyHasCome(String path, String type, String start, String rest, int status)
            throws IOException {
        try (Served server = served(Duration.ZERO, Duration.ofMinutes(1), 64);
                Closer sockets = Closer.create()) {
            List<Socket> paused = new ArrayList<>();
            for (int i = 0; i < 300; i++) {
                paused.add(sockets.register(server.raw(post(path, type, 6, start))));
                server.query("ASK {}").expect(200);
            }
            for (Socket socket : paused.subList(0, 20)) {
                socket.getOutputStream().write(rest.getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 " + status);
            }
        }
    }

    @Test
    void aWriterThatWaitsPastItsTimeIsRefused() throws IOException {
        try (Served server = served(Duration.ofMillis(300), Duration.ofMinutes(1), 4);
                Transaction holder = server.sail.store().begin(Isolation.EXCLUSIVE)) {
            assertThat(server.update("CLEAR ALL").expect(503)).contains("time limit");
            assertThat(server.send("DELETE", "/store", null).expect(503)).contains("time limit");
            assertThat(holder.commit().removed()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 400, 408", "400, 60000, 503"})
    void stalledTransfersGiveUpTheirPlaces(int timeout, int idle, int status) throws IOException {
        try (Served server = served(Duration.ofMillis(timeout), Duration.ofMillis(idle), 2);
                Socket upload = server.raw(post("/store?default", "text/turtle", 1000, "<urn:a> "));
                Socket download = server.raw(
                        "GET /sparql?query=" + Served.encode(Turtle.expand("SELECT * { :s :p ?a , ?b , ?c }"))
                                + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
            assertThat(new String(upload.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 " + status);
            SafetyTest.eventually(() -> server.log.toString().contains("cut off"));
            awaitActive(server, 0);
            assertThatThrownBy(() -> download.getInputStream().readAllBytes()).isInstanceOf(SocketException.class);
        }
    }

    @Test
    void inferenceStopsAtTheTimeLimitAndLeavesNothing() throws IOException {
        String chain = IntStream.range(0, 20_000)
                .mapToObj(i -> ":c" + i + " sc :c" + (i + 1) + " .")
                .collect(Collectors.joining(" "));
        try (Served server = served(Duration.ofMillis(700), Duration.ofMinutes(1), 4)) {
            assertThat(server.update("INSERT DATA { " + chain + " }").expect(503))
                    .contains("time limit");
            server.send("POST", "/store?default", Turtle.expand(chain), "Content-Type", "text/turtle")
                    .expect(503);
            assertThat(server.sail.store().lastCommit()).isOne();
            assertThat(server.sail.store().path().toFile().list()).noneMatch(name -> name.matches(".*\\.(tmp|run)"));
        }
    }

    @Test
    void healthFailsOnceTheStoreIsFoundDamaged() throws IOException {
        try (Served server = served(Duration.ZERO, Duration.ofMinutes(1), 4)) {
            server.update("INSERT DATA { :s :q 'In metres" + " and more".repeat(300) + "' }")
                    .expect(204);
            server.sail.store().compact();
            server.send("GET", "/health", null).expect(200);
            File run = server.sail.store().path().toFile().listFiles((parent, name) -> name.endsWith(".run"))[0];
            try (RandomAccessFile file = new RandomAccessFile(run, "rw")) {
                file.seek(Files.readString(run.toPath(), StandardCharsets.ISO_8859_1)
                        .indexOf("In metres"));
                file.write('i');
            }
            assertThat(server.query("SELECT * { :s :q ?o }").expect(500)).contains(run.getName());
            server.send("GET", "/health", null).expect(503);
        }
    }

    @Test
    void whatJettyRefusesIsPlainTextAndHeadGivesNoFalseLength() throws IOException {
        try (Served server = new Served(folder)) {
            assertThat(server.send("PUT", "/store/a%2Fb", "", "Content-Type", "text/turtle")
                            .expect(400))
                    .contains("?graph=");
            Served.Answer tooLong = server.send("GET", "/sparql?query=" + "x".repeat(270_000), null);
            assertThat(tooLong.expect(414)).contains("256 KB");
            assertThat(tooLong.header("Content-Type")).startsWith("text/plain");
            Served.Answer head = server.send("HEAD", "/store?default", null);
            head.expect(200);
            assertThat(head.header("Content-Length")).isEmpty();
        }
    }
}
