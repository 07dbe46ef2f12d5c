package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.storage.file.Disk;
import dev.thence.store.compaction.Compaction;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import dev.thence.term.Ids;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class GarbageTest {
    @TempDir
    Path root;

    private static Statement page(Random random) {
        byte[] noise = new byte[25_000];
        random.nextBytes(noise);
        return Statements.statement(
                Turtle.iri("page"), RDFS.COMMENT, Values.literal(HexFormat.of().formatHex(noise)), null);
    }

    @Test
    void replacingOneLongLiteralLevelsOffThoughTheStoreIsReopened() {
        Random random = Seeds.random(0);
        List<Statement> old = List.of();
        for (int opening = 0; opening < 20; opening++) {
            try (Store store = Store.create(root)) {
                assertThat(store.bytes()).isLessThan(16 << 20);
                for (int round = 0; round < 50; round++) {
                    List<Statement> next = List.of(page(random));
                    Stores.commit(store, old, next);
                    old = next;
                }
            }
        }
    }

    @Test
    void commitsGoOnDuringACompactionAndMayUseTermsThatItWasToDrop() {
        try (Store store = Store.create(root)) {
            Stores.add(store, ":kept :p :kept . :gone :p 'gone' . :back :p 'back'");
            Stores.remove(store, ":gone :p 'gone' . :back :p 'back'");
            AtomicInteger checks = new AtomicInteger();
            store.compact(() -> {
                if (checks.incrementAndGet() == 5) {
                    Stores.add(store, ":back :q 'back' , 'new'");
                }
            });
            assertThat(checks.get()).isGreaterThan(5);
            assertWhole(store);
        }
        try (Store store = Store.open(root)) {
            assertWhole(store);
            store.compact();
            assertWhole(store);
        }
    }

    private static void assertWhole(Store store) {
        assertThat(Stores.quads(store, Regime.SIMPLE))
                .isEqualTo(Set.copyOf(Turtle.parse(":kept :p :kept . :back :q 'back' , 'new'")));
        assertThat(Stores.faults(store)).isEmpty();
        try (Snapshot snapshot = store.snapshot()) {
            assertThat(snapshot.dictionary().id(Values.literal("gone"))).isZero();
            assertThat(snapshot.dictionary().id(Values.literal("back"))).isNotZero();
        }
    }

    @Test
    void removingEverythingStartsFromTheAxiomsAgain() {
        try (Store store = new Store(root, true, Stores.TINY, new Disk())) {
            Stores.add(
                    store,
                    IntStream.range(0, 60)
                            .mapToObj(i -> ":c" + i + " sc :c" + (i + 1) + " .")
                            .collect(Collectors.joining(" ")));
            Set<Statement> next = Set.copyOf(Turtle.parse(":x a :c0 . :c0 sc :d"));
            Stores.commit(store, Stores.quads(store, Regime.SIMPLE), next);
            try (Snapshot snapshot = store.snapshot()) {
                Stores.assertClosed(snapshot, next);
                // Had each quad been taken out, there would be rows that mark the removals.
                assertThat(snapshot.layers()).hasSize(1);
            }
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    @Test
    @Timeout(120)
    void aCompactionThatFailsIsTriedAgainThoughNoMoreGarbageComes() throws InterruptedException {
        AtomicBoolean full = new AtomicBoolean(true);
        CountDownLatch failed = new CountDownLatch(1);
        Disk disk = new FaultyDisk(root, unused -> {
            if (full.get()
                    && Thread.currentThread().getName().equals("thence-upkeep")
                    && Stream.of(Thread.currentThread().getStackTrace())
                            .anyMatch(frame -> frame.getClassName().equals(Compaction.class.getName()))) {
                failed.countDown();
                throw new IOException("No space left on device");
            }
        });
        try (Store store = new Store(root, true, Tuning.standard(), disk)) {
            Stores.add(store, ":kept :p 0");
            List<Statement> pages = Stream.generate(Seeds.random(0)::nextInt)
                    .limit(400)
                    .map(seed -> page(new Random(seed)))
                    .toList();
            Stores.commit(store, List.of(), pages);
            Stores.commit(store, pages, List.of());
            failed.await();
            full.set(false);
            for (int commit = 1; knows(store, pages.get(0).getObject()); commit++) {
                assertThat(commit).isLessThan(1000);
                Stores.add(store, ":kept :p " + commit);
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
            }
        }
    }

    private static boolean knows(Store store, Value term) {
        try (Snapshot snapshot = store.snapshot()) {
            return snapshot.dictionary().id(term) != Ids.NONE;
        }
    }
}
