package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.Stores;
import dev.thence.storage.file.Disk;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import dev.thence.term.Ids;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores that each release wrote, with numbers and times in all spellings, in runs and in the log. */
class MigrationTest {
    private static final String IN_RANGE = "SELECT (COUNT(*) AS ?n) { ?s :v ?v FILTER(?v >= 19.9 && ?v <= 20) }";

    @TempDir
    Path root;

    private Path unpack(String archive) throws IOException {
        return ReleasedStoresTest.unpack(archive, Files.createDirectory(root.resolve("store")));
    }

    /** The dumps are the release's own. Its rules did not yet give a triple for each spelling of a value, so today's give more. */
    private void assertWhole(Path store) throws IOException {
        for (String regime : List.of("simple", "rdfs", "rules")) {
            Path expected = root.resolve("store").resolve(regime + ".nq");
            if (Files.exists(expected)) {
                Set<String> dumped = Run.thence("dump", store, "--regime", regime)
                        .ok()
                        .lines()
                        .collect(Collectors.toSet());
                Set<String> released = Set.copyOf(Files.readAllLines(expected));
                assertThat(Sets.difference(released, dumped)).isEmpty();
                assertThat(regime.equals("rules") || dumped.equals(released)).isTrue();
            }
        }
        assertThat(Run.thence("query", store, "--format", "tsv", IN_RANGE).ok()).isEqualTo("?n\n7\n");
        // This also checks the closures against ones made afresh.
        Run.thence("verify", store).ok();
    }

    @Test
    void theIrisOfRdf12InAReleasedStoreGetTheirAxioms() throws IOException {
        Path store = unpack("format-2-reifies.zip");
        assertThat(Run.thence("dump", store).ok().lines())
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(store.resolve("simple.nq")));
        String claims = "SELECT (COUNT(*) AS ?n) { ?claim a <http://example.org/Claim> }";
        assertThat(Run.thence("query", store, "--format", "tsv", claims).ok()).isEqualTo("?n\n2\n");
        Run.thence("verify", store).ok();
        Run.thence("update", store, "DELETE WHERE { ?s <http://example.org/about> ?o }")
                .ok();
        assertThat(Run.thence("query", store, "--format", "tsv", claims).ok()).isEqualTo("?n\n1\n");
        Run.thence("verify", store).ok();
    }

    private static boolean hasValueIds(Store store) {
        try (Snapshot snapshot = store.snapshot()) {
            return Ids.isValue(snapshot.dictionary().id(Values.literal("19.90", XSD.DECIMAL)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1-numbers.zip", "format-2-numbers.zip"})
    void aKillAtAnyStepLeavesAStoreThatMigratesWhole(String archive) throws IOException {
        Path folder = unpack(archive);
        List<Path> images = new ArrayList<>();
        Disk disk = new Disk() {
            private void kill() throws IOException {
                images.add(root.resolve("image" + images.size()));
                FileUtils.copyDirectory(
                        folder.toFile(),
                        images.get(images.size() - 1).toFile(),
                        file -> !file.getName().equals("lock"));
            }

            @Override
            public void sync(Path path, AsynchronousFileChannel channel) throws IOException {
                kill();
            }

            @Override
            public void syncFolder(Path path) throws IOException {
                kill();
            }
        };
        try (Store store = new Store(folder, false, Tuning.standard(), disk)) {
            assertThat(hasValueIds(store)).isTrue();
            assertThat(store.lastCommit()).isLessThan(10);
        }
        assertThat(images).hasSizeGreaterThan(10);
        assertWhole(folder);
        for (Path image : images) {
            assertWhole(image);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1-numbers.zip", "format-2-numbers.zip"})
    void withNoRoomOrNoRightToWriteItIsReadUntouched(String archive) throws IOException {
        Path folder = unpack(archive);
        byte[] manifest = Files.readAllBytes(folder.resolve("manifest"));
        Disk full = new Disk() {
            @Override
            public long freeBytes(Path path) {
                return 1000;
            }
        };
        Disk readOnly = new Disk() {
            @Override
            public boolean isWritable(Path path) {
                return false;
            }
        };
        PrintStream err = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            for (Disk disk : List.of(full, readOnly)) {
                try (Store store = new Store(folder, false, Tuning.standard(), disk)) {
                    assertThat(hasValueIds(store)).isFalse();
                    assertThat(Stores.quads(store, Regime.SIMPLE))
                            .hasSameSizeAs(Files.readAllLines(folder.resolve("simple.nq")));
                }
            }
        } finally {
            System.setErr(err);
        }
        assertThat(log.toString(UTF_8)).contains("cannot be migrated now", "1,000 bytes free");
        assertThat(folder.resolve("manifest")).hasBinaryContent(manifest);
        try (Store store = new Store(folder, false, Tuning.standard(), full)) {
            Stores.add(store, ":new :v 19.95");
            Stores.remove(store, ":new :v 19.95");
            assertThat(Stores.faults(store)).isEmpty();
        }
        assertWhole(folder);
    }
}
