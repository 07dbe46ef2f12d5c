package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.DamageException;
import dev.thence.ReadOnlyException;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.Stores;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.Outbox;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.commit.ChangeCodec;
import dev.thence.store.layer.ChangeSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutboxTest {
    private static final int COMMITS = 9;

    @TempDir
    Path root;

    private static Store primary(Path folder, Disk disk) {
        try (Store store = Store.create(folder)) {
            store.feed()
                    .setState(
                            new ReplicationState(store.feed().state().identity(), ReplicationState.Role.PRIMARY, 1, 0));
        }
        return new Store(folder, false, Stores.TINY, disk);
    }

    /** Checks that the outbox has each commit after the acknowledged one, once, and that they lead to the store's state. */
    private static void assertReplays(Store store) {
        long last = store.feed().state().acknowledged();
        Set<Statement> quads = LongStream.rangeClosed(last - 2, last)
                .mapToObj(Script::quads)
                .flatMap(List::stream)
                .collect(Collectors.toCollection(HashSet::new));
        ChangeSink apply = new ChangeSink() {
            @Override
            public void quad(boolean added, Value s, Value p, Value o, Value g) {
                Statement quad = Statements.statement((Resource) s, (IRI) p, o, (Resource) g);
                assertThat(added ? quads.add(quad) : quads.remove(quad)).isTrue();
            }

            @Override
            public void prefix(String name, String namespace) {
                throw new AssertionError("the script sets no prefix");
            }
        };
        Outbox.Reader reader = store.feed().changesAfter(last);
        for (List<Outbox.Chunk> chunks = reader.next(); !chunks.isEmpty(); chunks = reader.next()) {
            for (Outbox.Chunk chunk : chunks) {
                assertThat(chunk.commit()).isEqualTo(last + 1);
                ChangeCodec.decode(chunk, apply);
                last += chunk.last() ? 1 : 0;
            }
        }
        assertThat(last).isEqualTo(store.lastCommit());
        assertThat(quads).isEqualTo(Stores.quads(store, Regime.SIMPLE));
    }

    private List<String> outboxFiles() {
        return Stream.of(root.toFile().list())
                .filter(name -> name.endsWith(".out"))
                .sorted()
                .toList();
    }

    @Test
    void afterPowerLossAtAnyStepItHoldsExactlyTheCommitsThatSurvived() {
        List<Path> images = new CopyOnWriteArrayList<>();
        Path folder = root.resolve("store");
        FaultyDisk disk = new FaultyDisk(folder, now -> {
            images.add(root.resolve("image" + images.size()));
            now.cutPower(images.get(images.size() - 1), images.size() % 2 == 0);
        });
        try (Store store = new Store(folder, true, Stores.TINY, disk)) {
            store.feed()
                    .setState(
                            new ReplicationState(store.feed().state().identity(), ReplicationState.Role.PRIMARY, 1, 0));
            while (store.lastCommit() < COMMITS) {
                Script.commitNext(store);
                store.feed().acknowledge(store.lastCommit() - 4);
            }
        }
        assertThat(images.size()).isGreaterThan(4 * COMMITS);
        for (Path image : images) {
            try (Store store = Store.create(image)) {
                assertReplays(store);
            }
        }
    }

    @Test
    void aCommitThatFailsAtAnyStepIsNeverRead() {
        for (int failing = 0, steps = 1; failing < steps; failing++) {
            int at = failing;
            AtomicInteger step = new AtomicInteger();
            Path folder = root.resolve("store" + failing);
            try (Store store = primary(folder, new FaultyDisk(folder, now -> {
                if (step.getAndIncrement() == at) {
                    throw new IOException("No space left on device");
                }
            }))) {
                while (store.lastCommit() < COMMITS) {
                    try {
                        Script.commitNext(store);
                    } catch (StoreException e) {
                        assertReplays(store);
                    }
                }
                assertReplays(store);
            }
            steps = failing == 0 ? step.get() : steps;
        }
    }

    @Test
    void itsFilesGoOnceTheyAreAcknowledgedAndDamageToOneIsReported() throws IOException {
        try (Store store = primary(root, new Disk())) {
            IntStream.range(0, 30).forEach(i -> Script.commitNext(store));
            assertThat(outboxFiles()).hasSizeGreaterThan(3);
            Path first = root.resolve(outboxFiles().get(0));
            byte[] bytes = Files.readAllBytes(first);
            bytes[40] ^= 1;
            Files.write(first, bytes);
            assertThatThrownBy(() -> Stores.faults(store))
                    .isInstanceOf(DamageException.class)
                    .hasMessageContaining(first.toString());
            store.feed().acknowledge(30);
            store.compact();
            assertThat(outboxFiles()).isEmpty();
            Script.commitNext(store);
            assertReplays(store);
        }
    }

    @Test
    void aBackupSharesItsStoresHistoryUntilItIsWrittenTo(@TempDir Path backup) {
        try (Store store = primary(root, new Disk())) {
            Script.commitNext(store);
            Store.backUp(root, backup);
            try (Store copy = Store.open(backup)) {
                assertThat(copy.feed().state()).isEqualTo(store.feed().state().as(ReplicationState.Role.COPY));
                Script.commitNext(copy);
                assertThat(copy.feed().state().identity())
                        .isNotEqualTo(store.feed().state().identity());
            }
        }
    }

    @Test
    void aReplicaTakesItsPrimarysCommitsAndNoneOfItsOwn() {
        try (Store store = Store.create(root)) {
            store.feed().setState(store.feed().state().as(ReplicationState.Role.REPLICA));
            assertThatThrownBy(() -> Stores.add(store, ":a :b :c")).isInstanceOf(ReadOnlyException.class);
            store.begin(Isolation.EXCLUSIVE).commitAs(7);
            store.compact();
            store.begin(Isolation.EXCLUSIVE).commitAs(9);
        }
        try (Store store = Store.open(root)) {
            assertThat(store.lastCommit()).isEqualTo(9);
        }
    }
}
