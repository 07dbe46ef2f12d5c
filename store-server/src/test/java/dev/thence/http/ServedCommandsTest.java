package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.job.PrefixesJob;
import dev.thence.job.remote.JobProtocol;
import dev.thence.storage.file.ServerAddressFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a store that a server has open. */
class ServedCommandsTest {
    @TempDir
    Path parent;

    /** Each line is a command, with its words between bars. */
    private static final String SCRIPT = """
            load|STORE|../examples
            load|STORE|../examples/orchard.ttl|--graph|urn:g
            load|STORE|FILES/bad.ttl
            load|STORE|FILES/absent.ttl
            query|STORE|SELECT * { ?x a :Animal } ORDER BY ?x
            query|STORE|--regime|simple|--format|csv|SELECT (COUNT(*) AS ?n) { ?x a :Animal }
            query|STORE|--default-graph|plain|--format|json|ASK { :mango a :Plant }
            query|STORE|CONSTRUCT WHERE { :mango :height ?h }
            query|STORE|--format|csv|DESCRIBE :mango
            query|STORE|SELECT nothing
            query|STORE|folder/query.rq
            query|STORE|-f|FILES/bad.ttl
            update|STORE|INSERT DATA { :moth :pollinates :fig }
            update|STORE|LOAD <file://FILES/good.ttl> INTO GRAPH :loaded ; LOAD SILENT <file://FILES/absent.ttl>
            update|STORE|LOAD <file://FILES/absent.ttl>
            explain|STORE|:moth a :Pollinator
            settings|STORE|keep-changes|7d
            settings|STORE
            settings|STORE|colour
            explain|STORE|--format|json|:fig a :Pollinator
            prefixes|STORE|my|urn:my:
            prefixes|STORE|1bad|urn:my:
            prefixes|STORE|--remove|absent
            prefixes|STORE
            query|STORE|ASK { my:s my:p 1 }
            prefixes|STORE|--remove|my:
            rules|STORE|FILES/rules.srl
            rules|STORE|FILES/bad.ttl
            rules|STORE
            maintain|STORE|owl-rl
            maintain|STORE
            query|STORE|--regime|rules|ASK { :fig :feeds :moth }
            rules|STORE|--clear
            dump|STORE|--graph|http://example.org/orchard#loaded
            dump|STORE|--graph|urn:none|--format|turtle
            load|STORE|../docs/examples/mistakes.ttl
            check|STORE|--strict|--rules|../docs/examples/rules.rq
            compact|STORE
            stats|STORE
            verify|STORE
            """;

    private List<String> transcript(Object store) throws IOException {
        Path files = Files.createDirectories(parent.resolve("files"));
        Files.writeString(files.resolve("bad.ttl"), "<urn:s> <urn:p> <urn:o> .\n<urn:s> oops .");
        Files.writeString(files.resolve("good.ttl"), "<urn:my:s> <urn:my:p> 1 .");
        Files.writeString(
                files.resolve("rules.srl"),
                "PREFIX : <http://example.org/orchard#>\nRULE { ?y :feeds ?x } WHERE { ?x :visits ?y }\n");
        return SCRIPT.lines()
                .map(line -> {
                    Run run = Run.thence((Object[]) line.replace("STORE", store.toString())
                            .replace("FILES", files.toString())
                            .split("\\|", -1));
                    return line + " -> " + run.status() + "\n"
                            + (run.out() + "--\n" + run.err())
                                    .replaceAll(" in [\\d.]+ s|[\\d,]+ bytes|bytes +\\d+", "");
                })
                .toList();
    }

    @Test
    void everyCommandDoesTheSameOnAFolderOnAServedFolderAndOnAUrl() throws IOException {
        List<String> expected = transcript(parent.resolve("alone"));
        assertThat(expected).filteredOn(step -> step.contains(" -> 0\n")).hasSize(27);
        try (Served server = Served.at(parent.resolve("served"), Served.access(false, "r", "w"), Served.LIMITS)) {
            assertThat(transcript(server.folder)).isEqualTo(expected);
            assertThat(server.folder.toFile().list())
                    .noneMatch(name -> name.startsWith("pass") || name.endsWith(".tmp"));
        }
        try (Served server = new Served(parent)) {
            assertThat(transcript(server.url("/store"))).isEqualTo(expected);
        }
        try (Served server = Served.many(parent.resolve("many"), Served.access(false, null, null))) {
            assertThat(transcript(server.url("/new"))).isEqualTo(expected);
            Run.thence("backup", server.url("/new"), parent.resolve("copy")).ok();
            assertThat(Run.thence("dump", parent.resolve("copy")).ok())
                    .isEqualTo(Run.thence("dump", server.url("/new")).ok());
            assertThat(Run.thence("stats", server.url("/absent")).refused()).contains("no store named 'absent'");
        }
        assertThat(Path.of("http:")).doesNotExist();
    }

    @Test
    void aUrlNeedsTheTokensAndAPassIsGoodOnceForItsOwnStore() throws IOException {
        Path root = parent.resolve("many");
        Run.thence("load", root.resolve("a"), "../examples").ok();
        Run.thence("load", root.resolve("b"), "../examples").ok();
        try (Served server = Served.many(root, Served.access(false, "r", "w"))) {
            String url = server.url("/a");
            assertThat(Run.thence("stats", url).refused()).contains("THENCE_READ_TOKEN");
            Map<String, String> reader = Map.of("THENCE_READ_TOKEN", "r");
            Run.withEnvironment(reader, "stats", url).ok();
            Run.withEnvironment(reader, "load", url, "../examples").refused();
            Run.withEnvironment(reader, "load", server.url("/c"), "../examples").refused();
            Run.withEnvironment(reader, "compact", url).refused();
            Run.withEnvironment(reader, "backup", url, parent.resolve("copy")).refused();
            Run.withEnvironment(Map.of("THENCE_WRITE_TOKEN", "w"), "compact", url)
                    .ok();

            ByteArrayOutputStream body = new ByteArrayOutputStream();
            JobProtocol.writeRequest(new PrefixesJob("x", "urn:x"), List.of(), body);
            BiFunction<String, String[], Integer> send = (store, headers) -> Served.exchange(
                            "POST",
                            server.url("/repositories/" + store),
                            body.toByteArray(),
                            Served.with(headers, "Content-Type", JobProtocol.MEDIA_TYPE))
                    .statusCode();
            assertThat(send.apply("a", new String[] {"Authorization", "Bearer r", JobProtocol.EFFECT, "READS"}))
                    .isEqualTo(400);
            String pass = new ServerAddressFile(root.resolve("a")).issuePass().orElseThrow();
            String seen = root.resolve("a").toFile().list((folder, name) -> name.startsWith("pass-"))[0];
            for (String forged : List.of(seen, seen.substring("pass-".length()), "../manifest")) {
                assertThat(send.apply("a", new String[] {JobProtocol.PASS, forged, JobProtocol.EFFECT, "WRITES"}))
                        .isEqualTo(401);
            }
            server.send("GET", "/$/datasets", null, JobProtocol.PASS, pass).expect(401);
            String[] headers = {JobProtocol.PASS, pass, JobProtocol.EFFECT, "WRITES"};
            assertThat(List.of(send.apply("b", headers), send.apply("a", headers), send.apply("a", headers)))
                    .containsExactly(401, 200, 401);
        }
    }

    @Test
    void theOwnerIsHeldToReadOnlyAndToTheServersAllowList() throws IOException {
        try (Served other = new Served(parent);
                Served server = Served.at(parent.resolve("store"), Served.access(true, null, null), Served.LIMITS)) {
            assertThat(Run.thence("load", server.folder, "../examples").refused())
                    .contains("read-only");
            assertThat(Run.thence("query", server.folder, "ASK { SERVICE <" + other.url("/sparql") + "> {} }")
                            .refused())
                    .contains("allow-list");
            assertThat(Run.thence("detach", server.folder).status()).isEqualTo(3);
        }
    }

    @Test
    void aServerThatCannotListenLeavesNoStore() throws IOException {
        try (Served server = new Served(parent)) {
            Run run = Run.thence(
                    "serve",
                    parent.resolve("new"),
                    "--port",
                    URI.create(server.url("")).getPort());
            assertThat(run.status()).isEqualTo(3);
            assertThat(run.err()).contains("cannot listen");
            assertThat(parent.resolve("new")).doesNotExist();
            assertThat(Run.thence("serve", server.url("")).refused()).contains("needs a folder");
        }
    }
}
