package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class StoreCommandsTest {
    @TempDir
    Path folder;

    @Test
    void aServedStoreNamesItsHolderAndCanBeBackedUp() throws Exception {
        Path store = folder.resolve("store");
        Process server = Run.process(List.of(), "serve", store, "--port", 0, "--load", "../examples")
                .start();
        try {
            assertThat(server.errorReader()
                            .lines()
                            .filter(line -> line.startsWith("Serving"))
                            .findFirst())
                    .isPresent();
            assertThat(Run.thence("stats", store).ok()).contains("asserted quads");
            Run second = Run.thence("serve", store, "--port", 0);
            assertThat(second.status()).isEqualTo(3);
            assertThat(second.err()).contains("in use by process " + server.pid());
            Run.thence("backup", store, folder.resolve("copy")).ok();
            assertThat(Run.thence("backup", store, folder.resolve("copy")).refused())
                    .contains("replaces nothing");
        } finally {
            server.destroyForcibly().waitFor();
        }
        Run.thence("compact", store).ok();
        assertThat(Run.thence("dump", folder.resolve("copy")).ok())
                .isEqualTo(Run.thence("dump", store).ok())
                .isNotEmpty();
    }

    @Test
    void verifyAnswersNoForADamagedStore() throws IOException {
        Run.thence("load", folder, "../examples").ok();
        Run.thence("compact", folder).ok();
        Path run = Arrays.stream(folder.toFile().listFiles((parent, name) -> name.endsWith(".run")))
                .findFirst()
                .orElseThrow()
                .toPath();
        Files.writeString(
                run,
                Files.readString(run, StandardCharsets.ISO_8859_1).replace("In metres", "In inches"),
                StandardCharsets.ISO_8859_1);
        Run verify = Run.thence("verify", folder);
        assertThat(verify.status()).isEqualTo(1);
        assertThat(verify.out()).contains(run + " is damaged");
        assertThat(Run.thence("dump", folder).status()).isEqualTo(3);
    }

    @Test
    void skippedLinesAreCountedAndKeptBesideTheStore() throws IOException {
        Path data = Files.writeString(folder.resolve("dump.nt"), "<urn:s> <urn:p> <urn:o> .\nnot a triple\n");
        for (String name : List.of("store-skipped.txt", "store-skipped-2.txt")) {
            assertThat(Run.thence("load", folder.resolve("store"), data, "--skip-invalid")
                            .err())
                    .contains("skipped 1 invalid statement, kept in " + folder.resolve(name));
            assertThat(folder.resolve(name)).content().contains("line 2").endsWith("\nnot a triple\n");
        }
    }

    @Test
    void aQueryFileIsDecodedAsDataIs() throws IOException {
        Run.thence("load", folder.resolve("store"), "../examples").ok();
        Path query = Files.writeString(
                folder.resolve("query.rq"), "ASK {\r\n FILTER(STRLEN('\u00e9') = 1) }", StandardCharsets.UTF_16);
        assertThat(Run.thence("query", folder.resolve("store"), "-f", query).ok())
                .isEqualTo("true\n");
        Files.writeString(query, "ASK {\r\n FILTER('\u00e9') }", StandardCharsets.ISO_8859_1);
        assertThat(Run.thence("query", folder.resolve("store"), "-f", query).refused())
                .contains("line 2", "--encoding");
    }

    @Test
    void aTableKeepsItsColumnsWhateverTheCells() {
        Run.thence("load", folder, "../examples").ok();
        String wide = "x".repeat(120);
        assertThat(Run.thence("query", folder, "SELECT * { VALUES (?a ?b) { ('" + wide + "' 1) ('芒果' 2) ('é' 3) } }")
                        .ok()
                        .lines()
                        .skip(2))
                .containsExactly(
                        '"' + wide + '"',
                        " ".repeat(102) + "1",
                        "\"芒果\"" + " ".repeat(96) + "2",
                        "\"é\"" + " ".repeat(99) + "3");
    }

    @Test
    void aGraphAnswerDeclaresOnlyThePrefixesThatItUses() throws IOException {
        Path data = Files.write(
                folder.resolve("many.ttl"),
                IntStream.range(0, 500)
                        .mapToObj(i -> "@prefix p" + i + ": <urn:" + i + ":> . p" + i + ":s p" + i + ":p 1 .")
                        .toList());
        Run.thence("load", folder.resolve("store"), data).ok();
        assertThat(Run.thence("query", folder.resolve("store"), "CONSTRUCT WHERE { p7:s p7:p ?o }")
                        .ok())
                .contains("@prefix p7:", "p7:s p7:p 1")
                .doesNotContain("p8:");
    }

    @Test
    void helpIsACommandToo() {
        assertThat(Run.thence("help", "load").ok())
                .isEqualTo(Run.thence("load", "--help").ok());
        assertThat(Run.thence("help").ok()).contains("prefixes", "serve");
        assertThat(Run.thence("help", "lode").refused()).contains("no command 'lode'");
    }

    @Test
    @Timeout(120)
    void anInterruptedLoadSaysSoAndLeavesNothing() throws Exception {
        Path store = folder.resolve("store");
        Path log = folder.resolve("log");
        Process load = Run.process(List.of(), "load", store, "-", "--format", "nt")
                .redirectError(log.toFile())
                .start();
        byte[] lines = "<urn:s> <urn:p> <urn:o> .\n".repeat(10_000).getBytes(StandardCharsets.UTF_8);
        try {
            for (int round = 0; ; round++) {
                load.getOutputStream().write(lines);
                if (round == 10) {
                    load.toHandle().destroy();
                }
            }
        } catch (IOException ended) {
            assertThat(load.waitFor()).isNotZero();
        }
        assertThat(log).content().contains("interrupted");
        assertThat(store).doesNotExist();
    }
}
