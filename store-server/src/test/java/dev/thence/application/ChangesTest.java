package dev.thence.application;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.Seeds;
import dev.thence.Turtle;
import dev.thence.access.Users;
import dev.thence.http.Served;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The feed over HTTP and from the command. */
class ChangesTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @TempDir
    Path folder;

    private static HttpResponse<InputStream> listen(String url, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).header("Accept", "text/event-stream");
        return CLIENT.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofInputStream());
    }

    /** The lines of the next event, or null if the stream ends first. */
    private static List<String> event(BufferedReader in) {
        List<String> lines = new ArrayList<>();
        try {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (!line.isEmpty()) {
                    lines.add(line);
                } else if (lines.size() > 1) {
                    return lines;
                } else {
                    lines.clear();
                }
            }
            return null;
        } catch (IOException reset) {
            return null;
        }
    }

    private static BufferedReader reader(InputStream in) {
        // A GZIPInputStream always claims to have more, and a reader would wait for that before it gave what it has.
        InputStream honest = new FilterInputStream(in) {
            @Override
            public int available() {
                return 0;
            }
        };
        return new BufferedReader(new InputStreamReader(honest, UTF_8));
    }

    @Test
    void aPatchHasWhatARegimeAndAPatternSee() throws IOException {
        try (Served server = new Served(folder)) {
            server.send("GET", "/changes?since=0", null).expect(410);
            server.send("PATCH", "/settings", "{\"keep-changes\": \"1h\"}").expect(200);
            server.update("INSERT DATA { :Bee rdfs:subClassOf :Insect }").expect(204);
            server.update("INSERT DATA { GRAPH :g { :maya a :Bee ; :says 'line\\nbreak'@en } }")
                    .expect(204);
            server.update("DELETE DATA { :Bee rdfs:subClassOf :Insect }").expect(204);
            String insects = "&regime=rdfs&predicate=a&object=" + Served.encode("<" + Turtle.BASE + "Insect>");
            Served.Answer patch = server.send("GET", "/changes?since=1" + insects, null);
            assertThat(patch.header("Thence-Commit")).isEqualTo("4");
            assertThat(patch.expect(200)
                            .replace(Turtle.BASE, "")
                            .replace(RDF.NAMESPACE, "")
                            .replaceAll("urn:thence:[^:]+:", ""))
                    .isEqualTo("""
                    H id <3> .
                    H prev <2> .
                    TX .
                    A <maya> <type> <Insect> <g> .
                    TC .
                    H id <4> .
                    H prev <3> .
                    TX .
                    D <maya> <type> <Insect> <g> .
                    TC .
                    """);
            String all = server.send("GET", "/changes?since=0", null).expect(200);
            assertThat(Run.thence("changes", server.folder, "--since", 0).ok()).isEqualTo(all);
            org.apache.jena.sparql.core.DatasetGraph copy =
                    org.apache.jena.sparql.core.DatasetGraphFactory.createTxnMem();
            org.apache.jena.rdfpatch.RDFPatchOps.applyChange(copy, new ByteArrayInputStream(all.getBytes(UTF_8)));
            assertThat(copy.stream().map(quad -> quad.getObject().toString()))
                    .containsExactlyInAnyOrder(Turtle.BASE + "Bee", "\"line\\nbreak\"@en");

            server.send("GET", "/changes", null).expect(400);
            assertThat(Run.thence("changes", server.folder).refused()).contains("--since");
            server.send("GET", "/changes?since=9", null).expect(400);
            assertThat(server.send("GET", "/changes?since=1&subject=two%20words", null)
                            .expect(400))
                    .contains("is not a term");
            assertThat(Run.thence("compact", server.folder).err())
                    .contains("The feed no longer has the changes of commit 4");
            server.send("GET", "/changes?since=3", null, "Accept", "text/event-stream")
                    .expect(410);
            assertThat(server.send("GET", "/changes?since=4", null).expect(200)).isEmpty();
        }
    }

    @Test
    @Timeout(120)
    void listenersOutliveTheLimitsAndLeaveRoomForQueriesUntilTheirUserGoes() throws Exception {
        Path users = folder.resolve("users");
        String[] admin = {
            "Authorization",
            "Bearer "
                    + Run.thence("users", users, "add", "admin", "--admin").ok().strip()
        };
        String token = Run.thence("users", users, "add", "listener", "--read", "*")
                .ok()
                .strip();
        Limits tight = new Limits(Duration.ofSeconds(1), Duration.ZERO, Duration.ofSeconds(1), 1 << 20, 1 << 20, 64, 2);
        try (Served server = new Served(
                folder,
                new AccessControl("127.0.0.1", false, null, null, new Users(users, null), List.of(), List.of(), null),
                tight)) {
            Run.thence("settings", server.folder, "keep-changes", "1h").ok();
            Process command = Run.process(List.of("-Xmx128m"), "changes", server.folder, "--since", 0, "--follow")
                    .start();
            try (BufferedReader events = reader(new GZIPInputStream(listen(
                                    server.url("/changes"),
                                    "Authorization",
                                    "Bearer " + token,
                                    "Accept-Encoding",
                                    "gzip")
                            .body()));
                    BufferedReader printed = reader(command.getInputStream())) {
                assertThat(printed.readLine()).startsWith("H id");
                assertThat(listen(server.url("/changes"), admin).statusCode()).isEqualTo(503);
                Thread.sleep(2500);
                server.update("INSERT DATA { <urn:a> <urn:b> <urn:c> }", admin).expect(204);
                assertThat(event(events))
                        .startsWith("id: 2")
                        .endsWith("data: TX .", "data: A <urn:a> <urn:b> <urn:c> .", "data: TC .");
                assertThat(printed.lines().filter(line -> line.startsWith("A")).findFirst())
                        .contains("A <urn:a> <urn:b> <urn:c> .");
                Run.thence("users", users, "remove", "listener").ok();
                assertThat(event(events)).isNull();
            } finally {
                command.destroyForcibly();
            }
        }
    }

    @Test
    @Timeout(300)
    void aListenerThatReconnectsAfterEachKillEndsWithTheStoresFacts() throws Exception {
        Path store = folder.resolve("store");
        Run.thence("load", store, "../examples").ok();
        Run.thence("settings", store, "keep-changes", "1h").ok();
        Supplier<Set<String>> facts =
                () -> new HashSet<>(Run.thence("query", store, "CONSTRUCT WHERE { ?s ?p ?o }", "--format", "ntriples")
                        .ok()
                        .lines()
                        .toList());
        Set<String> copy = facts.get();
        String last = "2";
        Random random = Seeds.random(0);
        for (int round = 0; round < 3; round++) {
            Process server = Run.process(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1"), "serve", store, "--port", 0)
                    .redirectErrorStream(true)
                    .start();
            try {
                String url = reader(server.getInputStream())
                        .lines()
                        .filter(line -> line.startsWith("Serving"))
                        .findFirst()
                        .orElseThrow()
                        .replaceFirst(".* at (.*)/sparql", "$1");
                BufferedReader events = reader(listen(url + "/changes?since=2&regime=rdfs", "Last-Event-ID", last)
                        .body());
                Thread writer = new Thread(() -> writeUntilRefused(url, new Random(random.nextLong())));
                writer.start();
                for (int heard = 0; heard < 25; heard++) {
                    List<String> event = event(events);
                    assertThat(event.get(0)).isEqualTo("id: " + (Long.parseLong(last) + 1));
                    last = event.get(0).substring("id: ".length());
                    event.forEach(line -> apply(line.replaceFirst("^data: ", ""), copy));
                }
                server.destroyForcibly().waitFor();
                writer.join();
            } finally {
                server.destroyForcibly();
            }
        }
        Run.thence("changes", store, "--since", last, "--regime", "rdfs")
                .ok()
                .lines()
                .forEach(line -> apply(line, copy));
        assertThat(copy).isEqualTo(facts.get());
    }

    private static void apply(String line, Set<String> facts) {
        if (line.matches("[AD] .*")) {
            assertThat(line.startsWith("A") ? facts.add(line.substring(2)) : facts.remove(line.substring(2)))
                    .as(line)
                    .isTrue();
        }
    }

    private static void writeUntilRefused(String url, Random random) {
        try {
            while (true) {
                String triple = ":n" + random.nextInt(4)
                        + List.of(" a", " :pollinates", " rdfs:subClassOf").get(random.nextInt(3)) + " :n"
                        + random.nextInt(4);
                HttpRequest update = HttpRequest.newBuilder(URI.create(url + "/update"))
                        .header("Content-Type", "application/sparql-update")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                (random.nextBoolean() ? "INSERT" : "DELETE") + " DATA { " + triple + " }"))
                        .build();
                CLIENT.send(update, HttpResponse.BodyHandlers.discarding());
            }
        } catch (IOException | InterruptedException killed) {
            Thread.currentThread().interrupt();
        }
    }
}
