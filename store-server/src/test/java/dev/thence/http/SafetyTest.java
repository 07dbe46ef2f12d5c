package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.sparql.exec.batch.QueryTuning;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits and guards. Every address here belongs to a server that the test starts on the loopback interface. */
class SafetyTest {
    private static final String NUMBERS = IntStream.range(0, 300)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" , ", "INSERT DATA { :s :p ", " }"));
    private static final String PRODUCT = "{ :s :p ?a , ?b , ?c , ?d , ?e }";
    private static final String ENDLESS = "SELECT (SUM(?a * ?b * ?c * ?d * ?e) AS ?n) " + PRODUCT;

    @TempDir
    Path folder;

    private final List<String> fetched = new CopyOnWriteArrayList<>();
    private HttpServer other;

    @BeforeEach
    void startAnotherServer() throws IOException {
        other = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        other.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            fetched.add(path);
            byte[] body = (path.endsWith("context")
                            ? "{\"@context\":{\"p\":\"urn:p\"}}"
                            : "<urn:s> <urn:p> 'fetched' .")
                    .getBytes(UTF_8);
            exchange.getRequestBody().readAllBytes();
            exchange.getResponseHeaders()
                    .add("Location", other(path.endsWith("out") ? "/private/data" : "/public/data"));
            exchange.sendResponseHeaders(path.contains("redirect") ? 302 : 200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        other.start();
    }

    @AfterEach
    void stopIt() {
        other.stop(0);
    }

    private String other(String path) {
        return "http://127.0.0.1:" + other.getAddress().getPort() + path;
    }

    private Served limited(Duration timeout, int queries) {
        Served server =
                new Served(folder, Served.access(false, null, null), new Limits(timeout, 10_000, 20_000, 20, queries));
        Stores.add(server.sail.store(), NUMBERS.replaceAll("INSERT DATA \\{|}", ""));
        return server;
    }

    /** Waits for what another thread is about to do. */
    static void eventually(BooleanSupplier condition) {
        for (int tries = 0; tries < 1200 && !condition.getAsBoolean(); tries++) {
            LockSupport.parkNanos(50_000_000);
        }
        assertThat(condition.getAsBoolean()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ENDLESS,
                "SELECT * " + PRODUCT + " ORDER BY ?e LIMIT 1",
                "ASK { " + PRODUCT + " FILTER(?a + ?b + ?c + ?d + ?e < 0) }",
                "ASK { FILTER(REGEX('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!', '^(.*a){30}$')) }"
            })
    void aQueryStopsAtTheTimeLimit(String query) throws IOException {
        try (Served server = limited(Duration.ofMillis(300), 4)) {
            assertThat(server.query(query).expect(503)).contains("time limit of 0.3 s");
        }
    }

    @Test
    void anUpdateThatTimesOutChangesNothing() throws IOException {
        try (Served server = limited(Duration.ofMillis(300), 4)) {
            server.update("INSERT DATA { :x :y :z } ; INSERT { :s :n ?n } WHERE { " + ENDLESS + " }")
                    .expect(503);
            assertThat(Stores.holds(server.sail.store(), Regime.SIMPLE, ":x :y :z"))
                    .isFalse();
        }
    }

    @Test
    void aResultThatFailsHalfWayDoesNotLookComplete() throws IOException {
        String query = "SELECT * { { :s :p ?a , ?b } UNION { SERVICE <" + other("/private") + "> { ?a ?b ?c } } }";
        try (Served server = limited(Duration.ZERO, 4);
                Socket old = server.raw("GET /sparql?query=" + Served.encode(Turtle.expand(query))
                        + " HTTP/1.0\r\nAccept: text/csv\r\n\r\n")) {
            assertThatThrownBy(() -> old.getInputStream().readAllBytes()).isInstanceOf(SocketException.class);
            assertThatThrownBy(() -> server.query(query)).isInstanceOf(UncheckedIOException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "POST /sparql, text/plain, 415",
        "POST /sparql, application/sparql-query, 413",
        "PUT /nowhere, text/turtle, 404",
        "OPTIONS /store, text/turtle, 204"
    })
    void aClientThatSendsAnUnwantedBodyStillGetsItsReply(String request, String type, int status) throws IOException {
        byte[] body = new byte[1 << 25];
        try (Served server = new Served(folder);
                Socket client = server.raw(request + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: " + type
                        + "\r\nContent-Length: " + body.length + "\r\n\r\n")) {
            client.getOutputStream().write(body);
            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 " + status)
                    .contains("Connection: close");
        }
    }

    @Test
    void aConnectionIsKeptOnlyIfItCanCarryAnotherRequest() throws IOException {
        try (Served server = new Served(folder)) {
            for (int round = 0; round < 200; round++) {
                server.send("POST", "/sparql", "ASK {}", "Content-Type", "text/plain")
                        .expect(415);
                Served.Answer answer = server.query("ASK {}");
                answer.expect(200);
                assertThat(answer.header("Connection")).isEmpty();
            }
        }
    }

    @Test
    void aFullServerRefusesAtOnceAndAQueryStopsWhenItsClientLeaves() throws IOException {
        try (Served server = limited(Duration.ZERO, 1)) {
            try (Socket client = server.raw("GET /sparql?query=" + Served.encode(Turtle.expand(ENDLESS))
                    + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
                eventually(() -> client.isConnected()
                        && server.send("GET", "/metrics", null).body().contains("thence_active_requests 1.0"));
                assertThat(server.query("ASK {}").expect(503)).contains("--max-queries");
                server.send("GET", "/health", null).expect(200);
            }
            eventually(() -> server.query("ASK {}").status() == 200);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * " + PRODUCT + " ORDER BY ?e",
                "SELECT (COUNT(*) AS ?n) { SELECT DISTINCT * " + PRODUCT + " }",
                "SELECT (MAX(?e) AS ?n) " + PRODUCT + " GROUP BY ?a ?b ?c ?d ?e"
            })
    void whatDoesNotFitOnDiskIsRefusedAndTheServerGoesOn(String query) throws IOException {
        try (Served server = limited(Duration.ZERO, 4)) {
            QueryTuning usual = QueryTuning.DEFAULT;
            server.sail.setTuning(new QueryTuning(
                    8 << 20, 32 << 20, usual.batchRows(), usual.parallelRows(), usual.rewrites(), usual.methods()));
            assertThat(server.query(query).expect(503)).contains("the limit of 32 MB of disk");
            assertThat(server.query("SELECT ?a { :s :p ?a , ?b } ORDER BY ?a")
                            .expect(200)
                            .lines())
                    .hasSize(90_001);
        }
    }

    @Test
    void whatCannotGoToDiskAndDoesNotFitInMemoryIsRefused() throws IOException {
        try (Served server = limited(Duration.ZERO, 4)) {
            assertThat(server.query("SELECT (COUNT(DISTINCT *) AS ?n) (COUNT(*) AS ?m) " + PRODUCT)
                            .expect(503))
                    .contains("needs more memory");
            server.query("ASK {}").expect(200);
        }
    }

    @Test
    void sizeAndDepthHaveLimitsThatNameTheirFlags() throws IOException {
        try (Served server = limited(Duration.ZERO, 4)) {
            assertThat(server.query("ASK {} #" + "x".repeat(10_000)).expect(413))
                    .contains("--max-request-size");
            assertThat(server.send("PUT", "/store?default", "#".repeat(20_001), "Content-Type", "text/turtle")
                            .expect(413))
                    .contains("--max-upload-size");
            assertThat(server.query("ASK " + "{".repeat(21) + "}".repeat(21)).expect(400))
                    .contains("--max-depth");
            server.query("ASK " + "{".repeat(19) + " FILTER('" + "{".repeat(50) + "') " + "}".repeat(19))
                    .expect(200);
        }
    }

    @Test
    void anAddressOtherThanLoopbackNeedsAWriteTokenOrReadOnly() {
        assertThatThrownBy(() -> new AccessControl("0.0.0.0", false, "reader", null, List.of(), List.of(), null))
                .hasMessageContaining("THENCE_WRITE_TOKEN");
        assertThatThrownBy(() -> new AccessControl("0.0.0.0", false, null, " ", List.of(), List.of(), null))
                .hasMessageContaining("empty");
        assertThat(new AccessControl("0.0.0.0", true, null, null, List.of(), List.of(), null).isReadOnly())
                .isTrue();
    }

    @Test
    void tokensGuardReadsAndWritesAndAreNeverLogged() throws IOException {
        try (Served server = new Served(folder, Served.access(false, "read-secret", "write-secret"), Served.LIMITS)) {
            Stream.of("/sparql?query=ASK%7B%7D&token=read-secret", "/store", "/metrics")
                    .forEach(path -> server.send("GET", path, null).expect(401));
            server.send("GET", "/health", null).expect(200);
            server.query("ASK {}", "Authorization", "Bearer read-secre").expect(401);
            server.query("ASK {}", "Authorization", "Bearer read-secret").expect(200);
            server.query("ASK {}", "Authorization", "Bearer write-secret").expect(200);
            server.update("CLEAR ALL", "Authorization", "Bearer read-secret").expect(403);
            server.send(
                            "POST",
                            "/sparql",
                            "update=CLEAR+ALL",
                            "Authorization",
                            "Bearer read-secret",
                            "Content-Type",
                            "application/x-www-form-urlencoded")
                    .expect(403);
            server.send("DELETE", "/store", null, "Authorization", "Bearer read-secret")
                    .expect(403);
            server.update(
                            "CLEAR ALL",
                            "Authorization",
                            "Basic " + Base64.getEncoder().encodeToString("any:write-secret".getBytes(UTF_8)))
                    .expect(204);
            assertThat(server.log.toString()).contains("401").doesNotContain("secre");
        }
    }

    @Test
    void aReadOnlyServerRefusesEveryWrite() throws IOException {
        try (Served server = new Served(folder, Served.access(true, null, null), Served.LIMITS)) {
            server.update("CLEAR ALL").expect(403);
            Stream.of("PUT", "POST", "DELETE")
                    .forEach(method -> server.send(method, "/store?default", "", "Content-Type", "text/turtle")
                            .expect(403));
        }
    }

    @Test
    void otherSitesAreKeptOutUnlessTheirOriginIsAllowed() throws IOException {
        try (Served server =
                        new Served(folder, Served.access(false, null, null, "https://friend.example"), Served.LIMITS);
                Socket rebound =
                        server.raw("GET /store HTTP/1.1\r\nHost: stranger.example\r\nConnection: close\r\n\r\n")) {
            assertThat(new String(rebound.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 403");
            Stream.of("https://stranger.example", "null")
                    .forEach(origin -> server.send(
                                    "POST",
                                    "/sparql",
                                    "update=CLEAR+ALL",
                                    "Origin",
                                    origin,
                                    "Content-Type",
                                    "application/x-www-form-urlencoded")
                            .expect(403));
            server.query("ASK {}", "Origin", "https://stranger.example").expect(403);
            server.query("ASK {}", "Origin", server.url("")).expect(200);
            assertThat(server.send("OPTIONS", "/sparql", null, "Origin", "https://friend.example")
                            .header("Access-Control-Allow-Origin"))
                    .isEqualTo("https://friend.example");
        }
    }

    @Test
    void byDefaultNothingIsFetched() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret.nt"), "<urn:s> <urn:p> \"fetched\" .");
        try (Served server = new Served(folder)) {
            server.update("LOAD <" + other("/public/data") + ">").expect(403);
            server.update("LOAD <" + secret.toUri() + ">").expect(403);
            server.update("LOAD SILENT <" + other("/public/data") + ">").expect(204);
            server.query("ASK { SERVICE <" + other("/public/data") + "> { ?s ?p ?o } }")
                    .expect(403);
            assertThat(server.send(
                                    "POST",
                                    "/store?default",
                                    "{\"@context\":\"" + other("/public/context") + "\",\"p\":1}",
                                    "Content-Type",
                                    "application/ld+json")
                            .expect(400))
                    .contains("allow-list");
            for (String source : List.of(other("/public/data"), secret.toUri().toString())) {
                String xml = "<!DOCTYPE r [<!ENTITY e SYSTEM '" + source + "'>]><rdf:RDF xmlns:rdf='" + RDF.NAMESPACE
                        + "'><rdf:Seq><rdf:li>&e;</rdf:li></rdf:Seq></rdf:RDF>";
                assertThat(server.send("POST", "/store?default", xml, "Content-Type", "application/rdf+xml")
                                .expect(400))
                        .contains("external entity");
            }
            assertThat(server.send("GET", "/store", null).body()).isEmpty();
        }
        assertThat(fetched).isEmpty();
    }

    @Test
    void theAllowListCoversPathsBelowItAndHoldsThroughRedirects() throws IOException {
        try (Served server = new Served(folder, other("/public"))) {
            Stream.of("/private/data", "/publicity", "/public/%2e%2e/private/data", "/public/redirect-out")
                    .forEach(path -> server.update("LOAD <" + other(path) + ">").expect(403));
            server.query("ASK { SERVICE <" + other("/public/redirect-out") + "> { ?s ?p ?o } }")
                    .expect(403);
            assertThat(fetched).containsOnly("/public/redirect-out");
            server.update("LOAD <" + other("/public/redirect-in") + ">").expect(204);
            server.send(
                            "POST",
                            "/store?default",
                            "{\"@context\":\"" + other("/public/context") + "\",\"@id\":\"urn:s\",\"p\":1}",
                            "Content-Type",
                            "application/ld+json")
                    .expect(204);
            assertThat(server.query("ASK { <urn:s> <urn:p> 'fetched' , 1 }").body())
                    .isEqualTo("true\r\n");
            server.query("SELECT * { SERVICE <" + other("/public/data") + "> { ?s ?p ?o } }")
                    .expect(502);
        }
    }
}
