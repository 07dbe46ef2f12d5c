package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.DamageException;
import dev.thence.InputException;
import dev.thence.ReadOnlyException;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.StoreException;
import dev.thence.Stores;
import dev.thence.storage.file.Backup;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.ReplicationState;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.layer.Tuning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every file of a store that was closed cleanly is harmed in every way. The answers are whole, or the file is named. */
class DamageTest {
    private static final int COMMITS = 13;

    enum Harm {
        CUT,
        ZEROED,
        FLIPPED,
        REMOVED;

        void to(Path file, Random random) throws IOException {
            byte[] bytes = Files.readAllBytes(file);
            // Most of a small run is padding, so the place is chosen among the bytes in use.
            int[] inUse = IntStream.range(0, bytes.length)
                    .filter(at -> bytes[at] != 0)
                    .toArray();
            int at = inUse[random.nextInt(4) == 0 ? inUse.length - 1 : random.nextInt(inUse.length)];
            switch (this) {
                case CUT -> Files.write(file, Arrays.copyOf(bytes, random.nextInt(5) == 0 ? 0 : at));
                case REMOVED -> Files.delete(file);
                case ZEROED -> {
                    Arrays.fill(bytes, at, Math.min(bytes.length, at + (1 << random.nextInt(14))), (byte) 0);
                    Files.write(file, bytes);
                }
                case FLIPPED -> {
                    bytes[at] ^= (byte) (1 << random.nextInt(8));
                    Files.write(file, bytes);
                }
            }
        }
    }

    @TempDir
    static Path original;

    @TempDir
    Path root;

    @BeforeAll
    static void writeAPrimary() {
        try (Store store = new Store(original, true, new Tuning(20_000, 8_000, 600, 1 << 20), new Disk())) {
            store.feed().setState(new ReplicationState(UUID.randomUUID(), ReplicationState.Role.PRIMARY, 1, 0));
            while (store.lastCommit() < COMMITS) {
                Script.commitNext(store);
            }
        }
    }

    private static List<String> names(Path folder) {
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    private Path copy(String name) throws IOException {
        Path copy = Files.createDirectory(root.resolve(name));
        for (String file : names(original)) {
            Files.copy(original.resolve(file), copy.resolve(file));
        }
        return copy;
    }

    static Stream<Arguments> harms() {
        return Stream.of(Harm.values()).flatMap(harm -> Seeds.range(50).mapToObj(seed -> Arguments.of(harm, seed)));
    }

    @ParameterizedTest
    @MethodSource("harms")
    @Timeout(120)
    void theAnswersAreWholeOrTheFileIsNamed(Harm harm, int seed) throws IOException {
        Random random = Seeds.random(seed);
        assertThat(names(original).toString()).contains(".run", ".log", ".out", "manifest");
        for (String name : names(original)) {
            Path file = copy("with-" + name).resolve(name);
            harm.to(file, random);
            Path backup = root.resolve("backup-" + name);
            try {
                Store.backUp(file.getParent(), backup);
                try (Store store = Store.open(backup)) {
                    assertThat(Script.check(store)).isEqualTo(COMMITS);
                }
            } catch (StoreException | InputException e) {
                assertThat(e)
                        .hasMessageContaining(
                                name.equals("manifest") ? file.getParent().toString() : file.toString());
                assertThat(StoreDirectory.isStore(backup)).isFalse();
            }
            try (Store store = Store.open(file.getParent())) {
                assertThat(store.lastCommit()).isEqualTo(COMMITS);
                assertThat(Stores.faults(store)).allMatch(fault -> fault.contains(file.toString()));
                assertThat(Stores.quads(store, Regime.SIMPLE)).isEqualTo(Script.state(COMMITS));
            } catch (StoreException e) {
                assertThat(e).hasMessageContaining(file.toString());
            }
        }
    }

    @Test
    void aBackupKnowsWhereItsLogEnds() throws IOException {
        Path backup = root.resolve("backup");
        Store.backUp(original, backup);
        Path log = backup.resolve(names(backup).stream()
                .filter(name -> name.endsWith(".log"))
                .findFirst()
                .orElseThrow());
        Files.write(log, new byte[0]);
        assertThatThrownBy(() -> Store.open(backup))
                .isInstanceOf(DamageException.class)
                .hasMessageContaining(log.toString());
    }

    @Test
    void aBackupThatWasKilledCanBeRunAgain() throws IOException {
        Path backup = root.resolve("backup");
        assertThatThrownBy(() -> Backup.copy(original, backup, (run, described) -> {
                    throw new ThreadDeath();
                }))
                .isInstanceOf(ThreadDeath.class);
        assertThat(names(backup)).anyMatch(name -> name.endsWith(".run"));
        assertThatThrownBy(() -> Store.open(backup)).hasMessageContaining("backup that was not finished");
        Store.backUp(original, backup);
        try (Store store = Store.open(backup)) {
            assertThat(Script.check(store)).isEqualTo(COMMITS);
        }
    }

    @Test
    void aStoreThatCannotBeWrittenToIsReadAsItIs() throws IOException {
        Path folder = copy("mounted");
        Map<String, String> before = contents(folder);
        Disk readOnly = new Disk() {
            @Override
            public boolean isWritable(Path path) {
                return false;
            }
        };
        try (Store store = new Store(folder, true, Stores.TINY, readOnly)) {
            assertThat(Script.check(store)).isEqualTo(COMMITS);
            assertThat(store.newTemporary().startsWith(folder)).isFalse();
            assertThatThrownBy(() -> Script.commitNext(store)).isInstanceOf(ReadOnlyException.class);
            assertThatThrownBy(store::compact).isInstanceOf(ReadOnlyException.class);
        }
        assertThat(contents(folder)).isEqualTo(before);
    }

    private static Map<String, String> contents(Path folder) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        for (String name : names(folder)) {
            contents.put(
                    name,
                    Arrays.hashCode(Files.readAllBytes(folder.resolve(name))) + " "
                            + Files.getLastModifiedTime(folder.resolve(name)));
        }
        return contents;
    }
}
