package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.StoreException;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurabilityTest {
    private static final int COMMITS = 16;

    @TempDir
    Path root;

    private static long reopened(Path folder) {
        try (Store store = Store.create(folder)) {
            return Script.check(store);
        }
    }

    private static List<String> files(Path folder, String ending) {
        return Arrays.stream(folder.toFile().list())
                .filter(name -> name.endsWith(ending))
                .sorted()
                .toList();
    }

    @Test
    void powerLossAtAnyStepKeepsEveryAcknowledgedCommit() throws IOException {
        AtomicLong acknowledged = new AtomicLong();
        Map<Path, Long> images = new ConcurrentHashMap<>();
        Path folder = root.resolve("store");
        FaultyDisk disk = new FaultyDisk(folder, now -> {
            for (boolean torn : new boolean[] {false, true}) {
                Path image = root.resolve("image" + images.size());
                images.put(image, acknowledged.get());
                now.cutPower(image, torn);
            }
        });
        try (Store store = new Store(folder, true, Stores.TINY, disk)) {
            while (acknowledged.get() < COMMITS) {
                Script.commitNext(store);
                acknowledged.incrementAndGet();
            }
        }
        assertThat(images.size()).isGreaterThan(4 * COMMITS);
        images.forEach((image, least) -> assertThat(reopened(image)).isBetween(least, least + 1));
    }

    /** A length of one is a passing fault; a longer one is a full disk, on which tidying up fails too. */
    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void aFaultAtAnyStepFailsThatOperationAlone(int length) {
        for (int first = 0, steps = 1; first < steps; first++) {
            int from = first;
            AtomicInteger step = new AtomicInteger();
            Path folder = root.resolve("store" + first);
            Store.create(folder).close();
            FaultyDisk disk = new FaultyDisk(folder, now -> {
                int number = step.getAndIncrement();
                if (number >= from && number < from + length) {
                    throw new IOException("No space left on device");
                }
            });
            try (Store store = new Store(folder, false, Stores.TINY, disk)) {
                for (long before = 0; before < 9; before = store.lastCommit()) {
                    try {
                        Script.commitNext(store);
                    } catch (StoreException e) {
                        assertThat(e).hasMessageContainingAll(folder.toString(), "No space left on device");
                        assertThat(Script.check(store)).isEqualTo(before);
                    }
                }
            }
            assertThat(reopened(folder)).isEqualTo(9);
            steps = first == 0 ? step.get() : steps;
        }
    }

    static IntStream kills() {
        return Seeds.range(50);
    }

    /** Each process is killed twice over one folder, so the second kill may strike during recovery. */
    @ParameterizedTest
    @MethodSource("kills")
    void aKilledProcessLosesNoAcknowledgedCommit(int seed) throws Exception {
        Random random = Seeds.random(seed);
        Path folder = root.resolve("store");
        long acknowledged = 0;
        for (int patience : new int[] {2000, 700}) {
            Path output = root.resolve("output");
            Process child = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Script.class.getName(),
                            folder.toString())
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            while (Files.size(output) == 0 && child.isAlive()) {
                Thread.sleep(5);
            }
            assertThat(child.waitFor(random.nextInt(patience), TimeUnit.MILLISECONDS))
                    .as("the child failed by itself")
                    .isFalse();
            child.destroyForcibly().waitFor();
            acknowledged = Files.readAllLines(output).stream()
                    .skip(1)
                    .mapToLong(Long::parseLong)
                    .max()
                    .orElse(acknowledged);
        }
        // Each of the two processes may have finished one commit that it did not live to acknowledge.
        assertThat(reopened(folder)).isBetween(acknowledged, acknowledged + 2);
        try (StoreDirectory opened = new StoreDirectory(folder, false, new Disk())) {
            assertThat(files(folder, ".run"))
                    .hasSameSizeAs(opened.readManifest().orElseThrow().runs());
            assertThat(files(folder, ".tmp")).isEmpty();
        }
    }

    private Path scripted(int commits) {
        Path folder = root.resolve("store");
        try (Store store = new Store(folder, true, new Tuning(20_000, 8_000, 600, 1 << 20), new Disk())) {
            while (store.lastCommit() < commits) {
                Script.commitNext(store);
            }
        }
        return folder;
    }

    @Test
    void anInterruptedThreadFailsItsOwnCommitOnly() {
        try (Store store = new Store(root, true, Stores.TINY, new Disk())) {
            while (store.lastCommit() < 8) {
                Thread.currentThread().interrupt();
                assertThatThrownBy(() -> Script.commitNext(store)).isInstanceOf(StoreException.class);
                assertThat(Thread.interrupted()).isTrue();
                Script.commitNext(store);
            }
            assertThat(Script.check(store)).isEqualTo(8);
        }
    }

    @Test
    void aBackupIsOneCommitThoughWritesGoOn() throws Exception {
        Path folder = root.resolve("store");
        try (Store store = new Store(folder, true, Stores.TINY, new Disk())) {
            CompletableFuture<?> writer = CompletableFuture.runAsync(
                    () -> IntStream.range(0, 100).forEach(commit -> Script.commitNext(store)));
            for (int copy = 0; copy == 0 || !writer.isDone(); copy++) {
                long before = store.lastCommit();
                Store.backUp(folder, root.resolve("copy" + copy));
                assertThat(reopened(root.resolve("copy" + copy))).isGreaterThanOrEqualTo(before);
            }
            writer.get();
        }
    }

    @Test
    void replacingAGraphTenThousandTimesLevelsOff() {
        long[] peaks = new long[2];
        try (Store store = Store.create(root)) {
            for (int round = 0; round < 10_000; round++) {
                try (Transaction transaction = store.begin(Isolation.EXCLUSIVE)) {
                    transaction.removeAll(new QuadPattern(null, null, null, List.of(Turtle.iri("g")), Regime.SIMPLE));
                    for (int i = 0; i < 10; i++) {
                        transaction.add(
                                Values.bnode(),
                                RDFS.LABEL,
                                Values.literal(UUID.randomUUID().toString()),
                                Turtle.iri("g"));
                    }
                    transaction.commit();
                }
                peaks[round / 5000] = Math.max(peaks[round / 5000], round % 20 == 0 ? store.bytes() : 0);
            }
            try (Snapshot snapshot = store.snapshot()) {
                assertThat(snapshot.dictionary().size()).isLessThan(50_000);
            }
            assertThat(Stores.faults(store)).isEmpty();
        }
        // A run's size is a whole number of megabytes, and a merge under way holds one more run.
        assertThat(peaks[1]).isLessThan(peaks[0] + (4 << 20));
    }

    @Test
    void compactingRemovesDeletedTextAndSparesATransactionUnderWay() throws IOException {
        try (Store store = Store.create(root)) {
            Stores.add(store, ":s :p 'a secret' , :reused");
            Stores.remove(store, ":s :p 'a secret' , :reused");
            try (Transaction transaction = store.begin(Isolation.SNAPSHOT)) {
                Stores.add(transaction, Turtle.quad(":s :p :reused"));
                store.compact();
                transaction.commit();
            }
            assertThat(Stores.quads(store, Regime.SIMPLE)).containsExactly(Turtle.quad(":s :p :reused"));
            assertThat(Stores.faults(store)).isEmpty();
        }
        for (String name : files(root, "")) {
            assertThat(Files.readString(root.resolve(name), StandardCharsets.ISO_8859_1)
                            .contains("secret"))
                    .as(name)
                    .isFalse();
        }
    }

    @Test
    void aForeignFolderOrANewerFormatIsRefusedUntouched() throws IOException {
        Path foreign = Files.writeString(
                        Files.createDirectory(root.resolve("foreign")).resolve("manifest"), "somebody else's")
                .getParent();
        assertThatThrownBy(() -> Store.create(foreign)).hasMessageContaining("is not a store");
        assertThat(files(foreign, "")).containsExactly("manifest");
        Path folder = scripted(1);
        Files.delete(folder.resolve("lock"));
        byte[] manifest = Files.readAllBytes(folder.resolve("manifest"));
        manifest[11]++;
        Files.write(folder.resolve("manifest"), manifest);
        List<String> before = files(folder, "");
        assertThatThrownBy(() -> Store.create(folder)).hasMessageContaining("format version 4");
        assertThat(files(folder, "")).isEqualTo(before);
    }
}
