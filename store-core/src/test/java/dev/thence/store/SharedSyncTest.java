package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.StoreException;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Many writers at once, whose commits share syncs while merges and compactions run. */
class SharedSyncTest {
    private static final int WRITERS = 6;

    @TempDir
    Path root;

    private static Statement quad(int writer, long round) {
        return Statements.statement(
                Turtle.iri("w" + writer), RDFS.LABEL, Values.literal(round + " " + "x".repeat(3000) + writer), null);
    }

    /** Replaces a writer's one label by the next, which leaves garbage. */
    private static void step(Store store, int writer, long round) {
        try (Transaction transaction = store.begin(writer % 2 == 0 ? Isolation.EXCLUSIVE : Isolation.SERIALIZABLE)) {
            Stores.remove(transaction, quad(writer, round - 1));
            Stores.add(transaction, quad(writer, round));
            transaction.commit();
        }
    }

    /** The round that each writer has reached. */
    private static long[] rounds(Store store) {
        long[] rounds = new long[WRITERS];
        for (Statement quad : Stores.quads(store, Regime.SIMPLE)) {
            int writer =
                    Integer.parseInt(((IRI) quad.getSubject()).getLocalName().substring(1));
            assertThat(rounds[writer]).as("a commit is there in part").isZero();
            rounds[writer] = Long.parseLong(quad.getObject().stringValue().split(" ", 2)[0]);
        }
        return rounds;
    }

    private static void together(IntConsumer writer) {
        IntStream.range(0, WRITERS)
                .mapToObj(
                        each -> CompletableFuture.runAsync(() -> writer.accept(each), task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    @Test
    void commitsThatWaitTogetherShareOneSyncAndAreUnseenUntilThen() throws Exception {
        AtomicInteger syncs = new AtomicInteger();
        Semaphore allowed = new Semaphore(1000);
        Disk gated = new Disk() {
            @Override
            public void sync(Path path, AsynchronousFileChannel channel) throws IOException {
                syncs.incrementAndGet();
                allowed.acquireUninterruptibly();
                super.sync(path, channel);
            }
        };
        try (Store store = new Store(root, true, Tuning.standard(), gated)) {
            allowed.drainPermits();
            syncs.set(0);
            CompletableFuture<?> writers = CompletableFuture.runAsync(() -> together(writer -> step(store, writer, 1)));
            for (long queued = 0; queued < WRITERS; Thread.sleep(5)) {
                try (Snapshot tip = store.committer().group().tip()) {
                    queued = tip.summary().commit();
                }
            }
            assertThat(store.lastCommit()).isZero();
            assertThat(writers).isNotDone();
            allowed.release(1000);
            writers.get();
            assertThat(rounds(store)).containsOnly(1);
            assertThat(syncs.get()).isLessThanOrEqualTo(2);
        }
    }

    @Test
    void powerLossAtAnyStepKeepsEveryAcknowledgedCommit() {
        Path folder = root.resolve("store");
        AtomicLongArray acknowledged = new AtomicLongArray(WRITERS);
        Map<Path, long[]> images = new ConcurrentHashMap<>();
        FaultyDisk disk = new FaultyDisk(folder, now -> {
            Path image = root.resolve("image" + images.size());
            images.put(
                    image,
                    IntStream.range(0, WRITERS).mapToLong(acknowledged::get).toArray());
            now.cutPower(image, images.size() % 2 == 0);
        });
        try (Store store = new Store(folder, true, new Tuning(20_000, 8_000, 600, 40_000), disk)) {
            together(writer -> {
                for (int round = 1; round <= 6; round++) {
                    step(store, writer, round);
                    acknowledged.set(writer, round);
                    if (writer == 0 && round % 3 == 0) {
                        store.compact();
                    }
                }
            });
        }
        images.forEach((image, least) -> {
            try (Store store = Store.create(image)) {
                long[] rounds = rounds(store);
                IntStream.range(0, WRITERS)
                        .forEach(writer -> assertThat(rounds[writer]).isBetween(least[writer], least[writer] + 1));
                assertThat(Stores.faults(store)).isEmpty();
            }
        });
    }

    static IntStream seeds() {
        return Seeds.range(100);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aCommitThatFailsLeavesNothingAndOneThatSucceedsStays(int seed) {
        Path folder = root.resolve("store");
        Store.create(folder).close();
        Random random = Seeds.random(seed);
        AtomicBoolean faulty = new AtomicBoolean();
        FaultyDisk disk = new FaultyDisk(folder, now -> {
            if (faulty.get() && random.nextInt(12) == 0) {
                throw new IOException("No space left on device");
            }
        });
        long[] reached = new long[WRITERS];
        try (Store store = new Store(folder, false, new Tuning(20_000, 8_000, 600, 100_000), disk)) {
            store.feed().setState(new ReplicationState(UUID.randomUUID(), ReplicationState.Role.PRIMARY, 1, 0));
            faulty.set(true);
            together(writer -> {
                for (int attempt = 0; attempt < 40; attempt++) {
                    try {
                        step(store, writer, reached[writer] + 1);
                        reached[writer]++;
                    } catch (StoreException e) {
                        assertThat(e).hasMessageContaining("No space left on device");
                    }
                    assertThat(rounds(store)[writer]).isEqualTo(reached[writer]);
                }
            });
            faulty.set(false);
            assertThat(store.lastCommit())
                    .isEqualTo(LongStream.of(reached).sum())
                    .isBetween(WRITERS + 0L, 40L * WRITERS - 1);
        }
        try (Store store = Store.open(folder)) {
            assertThat(rounds(store)).isEqualTo(reached);
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    @Test
    void aWriterThatGivesUpLeavesTheQueue() {
        try (Store store = Store.create(root)) {
            try (Transaction first = store.begin(Isolation.EXCLUSIVE)) {
                assertThatThrownBy(() -> store.begin(Isolation.EXCLUSIVE, () -> {
                            throw new CancellationException();
                        }))
                        .isInstanceOf(CancellationException.class);
                first.commit();
            }
            step(store, 0, 1);
            assertThat(store.lastCommit()).isOne();
        }
    }
}
