package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.thence.Run;
import dev.thence.http.sparql.SparqlRoute;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server of many stores, and its administration. */
class StoresTest {
    private static final String ENDLESS =
            "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)))) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?x ?o }";

    @TempDir
    Path parent;

    private Path root() {
        return parent.resolve("stores");
    }

    private Served serve() {
        return Served.many(root(), Served.access(false, null, null));
    }

    private static JsonNode json(Served server, String method, String path) throws IOException {
        return new ObjectMapper().readTree(server.send(method, path, null).expect(200));
    }

    private static JsonNode await(Served server, String path, Predicate<JsonNode> wanted) throws Exception {
        for (JsonNode now = json(server, "GET", path); ; now = json(server, "GET", path)) {
            if (wanted.test(now)) {
                return now;
            }
            Thread.sleep(20);
        }
    }

    private static JsonNode task(Served server, String path) throws Exception {
        return await(
                server, "/$/tasks/" + json(server, "POST", path).get("taskId").asText(), task -> task.has("finished"));
    }

    private static CompletableFuture<Served.Answer> startEndless(Served server) {
        return CompletableFuture.supplyAsync(
                () -> server.send("GET", "/a/sparql?query=" + Served.encode(ENDLESS), null),
                work -> new Thread(work).start());
    }

    @Test
    void storesAreCreatedListedKeptApartAndDeleted() throws IOException {
        Run.thence("load", root().resolve("my orchard"), "../examples").ok();
        try (Served server = serve()) {
            server.send("POST", "/$/datasets", "dbName=/data&dbType=tdb2", "Content-Type", SparqlRoute.FORM)
                    .expect(200);
            server.send("POST", "/$/datasets?dbName=data", "").expect(409);
            Run.thence("load", root().resolve("later"), "../examples/ontology.ttl")
                    .ok();
            assertThat(json(server, "GET", "/$/datasets").findValuesAsText("ds.name"))
                    .containsExactly("/data", "/later", "/my orchard");
            assertThat(server.send("GET", "/my%20orchard", null).expect(200).lines())
                    .hasSize(35);
            assertThat(server.send("GET", "/data/data", null).expect(200)).isEmpty();
            assertThat(server.send("GET", "/metrics", null).expect(200)).contains("thence_stores 3");
            server.send("GET", "/sparql?query=ASK%7B%7D", null).expect(404);
            server.send("DELETE", "/later", null).expect(405);
            server.send("DELETE", "/$/datasets/later", null).expect(200);
            server.send("GET", "/later/sparql?query=ASK%7B%7D", null).expect(404);
            assertThat(root().toFile().list()).containsExactlyInAnyOrder("data", "my orchard");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "..",
                "../outside",
                "..\\outside",
                "a/../../outside",
                ".",
                "",
                "link",
                ".hidden",
                "a\0",
                "health",
                "//outside"
            })
    void aNameReachesNothingOutsideTheFolder(String name) throws IOException {
        Path outside = parent.resolve("outside");
        Run.thence("load", outside, "../examples").ok();
        Files.createSymbolicLink(Files.createDirectory(root()).resolve("link"), outside);
        String encoded = Served.encode(name).replace(".", "%2E");
        try (Served server = serve()) {
            for (String request : List.of(
                    "POST /$/datasets?dbName=%s",
                    "GET /%s/data",
                    "DELETE /$/datasets/%s",
                    "POST /$/backup/%s",
                    "PUT /repositories/%s",
                    "DELETE /repositories/%s")) {
                String[] parts = request.replace("%s", encoded).split(" ", 2);
                assertThat(server.send(parts[0], parts[1], "").status())
                        .as(request)
                        .isBetween(400, 409);
            }
        }
        assertThat(parent.toFile().list()).containsExactlyInAnyOrder("outside", "stores");
        assertThat(root().toFile().list()).containsExactly("link");
        assertThat(Run.thence("dump", outside).ok().lines()).hasSize(35);
    }

    @Test
    void aDamagedStoreStopsNoOtherAndIsServedOnceItIsMended() throws IOException {
        Run.thence("load", root().resolve("good"), "../examples").ok();
        Run.thence("load", root().resolve("bad"), "../examples").ok();
        Files.move(root().resolve("bad/manifest"), parent.resolve("manifest"));
        try (Served server = serve()) {
            server.send("GET", "/good/data", null).expect(200);
            server.send("GET", "/health", null).expect(200);
            server.send("GET", "/bad/health", null).expect(503);
            assertThat(server.send("GET", "/bad/data", null).expect(503)).doesNotContain(parent.toString());
            assertThat(json(server, "GET", "/$/datasets").findValuesAsText("ds.state"))
                    .containsExactly("false", "true");
            Files.move(parent.resolve("manifest"), root().resolve("bad/manifest"));
            assertThat(server.send("GET", "/bad/data", null).expect(200).lines())
                    .hasSize(35);
        }
    }

    @Test
    @Timeout(120)
    void compactionAndBackupAreTasks() throws Exception {
        Run.thence("load", root().resolve("a"), "../examples").ok();
        try (Served server = serve()) {
            assertThat(task(server, "/$/compact/a?deleteOld=true")
                            .get("success")
                            .asBoolean())
                    .isTrue();
            assertThat(root().resolve("a").toFile().list()).anyMatch(name -> name.endsWith(".run"));
            String backup = task(server, "/$/backup/a?dest=" + parent.resolve("chosen"))
                    .get("backup")
                    .asText();
            assertThat(json(server, "GET", "/$/backups-list")
                            .get("backups")
                            .get(0)
                            .asText())
                    .isEqualTo(backup);
            assertThat(Run.thence("dump", root().resolve(".backups").resolve(backup))
                            .ok()
                            .lines())
                    .hasSize(35);
            assertThat(parent.resolve("chosen")).doesNotExist();
            assertThat(json(server, "GET", "/$/tasks")).hasSize(2);
            assertThat(json(server, "GET", "/$/datasets").findValuesAsText("ds.name"))
                    .containsExactly("/a");
        }
    }

    @Test
    @Timeout(120)
    void aRequestIsSeenAndEndsWhenItIsCancelledOrItsStoreIsDeleted() throws Exception {
        try (Served server = serve()) {
            server.send("POST", "/$/datasets?dbName=a", "").expect(200);
            CompletableFuture<Served.Answer> first = startEndless(server);
            JsonNode seen = await(
                            server,
                            "/$/queries",
                            all -> all.findValuesAsText("query").contains(ENDLESS))
                    .get(0);
            assertThat(seen.get("store").asText()).isEqualTo("a");
            server.send("DELETE", "/$/queries/" + seen.get("id").asText(), null).expect(204);
            assertThat(first.get().expect(503)).contains("cancelled");
            server.send("DELETE", "/$/queries/" + seen.get("id").asText(), null).expect(404);

            CompletableFuture<Served.Answer> second = startEndless(server);
            await(server, "/$/queries", all -> all.findValuesAsText("query").contains(ENDLESS));
            server.send("POST", "/repositories/a/transactions", "").expect(201);
            server.send("DELETE", "/$/datasets/a", null).expect(200);
            assertThat(second.get().expect(503)).contains("deleted");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "POST /$/datasets?dbName=b",
                "DELETE /$/datasets/a",
                "POST /$/compact/a",
                "POST /$/backup/a",
                "GET /$/tasks",
                "GET /$/backups-list",
                "GET /$/queries",
                "DELETE /$/queries/1",
                "PUT /repositories/b",
                "DELETE /repositories/a",
                "DELETE /repositories/a/statements",
                "PUT /repositories/a/statements",
                "DELETE /repositories/a/namespaces",
                "PUT /repositories/a/namespaces/x",
                "DELETE /repositories/a/rdf-graphs/service?default",
                "PUT /a",
                "POST /a/data",
                "POST /a/upload",
                "DELETE /a/sparql?default",
                "POST /a/prefixes?prefix=x&uri=urn:x",
                "DELETE /a/prefixes?prefix=",
                "DELETE /a/rules"
            })
    void whatChangesOrAdministersIsGuarded(String request) throws IOException {
        String[] parts = request.split(" ", 2);
        Run.thence("load", root().resolve("a"), "../examples").ok();
        try (Served server = Served.many(root(), Served.access(false, "r", "w"))) {
            server.send(parts[0], parts[1], "").expect(401);
            server.send(parts[0], parts[1], "", "Authorization", "Bearer r").expect(403);
            server.send(parts[0], parts[1], "", "Authorization", "Bearer w", "Origin", "http://elsewhere.example")
                    .expect(403);
            try (Socket socket =
                    server.raw(request + " HTTP/1.1\r\nHost: elsewhere.example\r\nAuthorization: Bearer w\r\n\r\n")) {
                assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                        .endsWith("403");
            }
        }
        try (Served server = Served.many(root(), Served.access(true, null, null))) {
            server.send(parts[0], parts[1], "").expect(403);
            assertThat(server.send("GET", "/a/data", null).header("Thence-Commit"))
                    .isEqualTo("1");
        }
    }

    @Test
    void withAReadTokenNotEvenTheNamesAreTold() throws IOException {
        Run.thence("load", root().resolve("a"), "../examples").ok();
        try (Served server = Served.many(root(), Served.access(false, "r", "w"))) {
            for (String path : List.of(
                    "/$/datasets",
                    "/$/server",
                    "/repositories",
                    "/protocol",
                    "/a/health",
                    "/b/health",
                    "/a",
                    "/b",
                    "/a/prefixes",
                    "/repositories/a/size")) {
                server.send("GET", path, null).expect(401);
            }
            server.send("GET", "/$/ping", null).expect(200);
        }
    }
}
