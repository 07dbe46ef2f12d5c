package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.RandomQuads;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.storage.file.Disk;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random histories, checked against the reference reasoner after every commit. */
class HistoryTest {
    private static final int COMMITS = 25;

    /** A support count overflows at 2. */
    private static final Tuning OVERFLOWING = new Tuning(1 << 20, 1 << 20, 100_000, 1 << 20, 1 << 20, 2);

    static IntStream seeds() {
        return Seeds.range(1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyRegimeMatchesTheReferenceAfterEveryCommit(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomQuads quads = new RandomQuads(random, seed % 3 == 0);
        Tuning tuning = seed % 4 == 0 ? Stores.TINY : seed % 4 == 1 ? OVERFLOWING : Tuning.standard();
        Set<Statement> asserted = new LinkedHashSet<>();
        Store store = new Store(folder, true, tuning, new Disk());
        try {
            for (int commit = 0; commit < COMMITS; commit++) {
                transact(store, asserted, quads, random);
                if (random.nextInt(12) == 0) {
                    store.close();
                    store = new Store(folder, false, tuning, new Disk());
                } else if (random.nextInt(12) == 0) {
                    store.scheduler().merge(true);
                }
                try (Snapshot snapshot = store.snapshot()) {
                    Stores.assertClosed(snapshot, asserted);
                }
            }
            assertThat(Stores.faults(store)).isEmpty();
        } finally {
            store.close();
        }
    }

    /** A few writes, which may be read back, overtaken by another commit, or rolled back. */
    private static void transact(Store store, Set<Statement> asserted, RandomQuads quads, Random random) {
        Set<Statement> seen = new LinkedHashSet<>(asserted);
        Map<Statement, Boolean> writes = new LinkedHashMap<>();
        try (Transaction transaction = store.begin(Isolation.SNAPSHOT)) {
            for (int left = 1 + random.nextInt(4); left > 0; left--) {
                boolean add = random.nextInt(16) >= seen.size();
                Statement quad = add || random.nextInt(8) == 0 ? quads.next() : quads.pick(List.copyOf(seen));
                writes.put(quad, add);
                apply(seen, quad, add);
                if (add) {
                    Stores.add(transaction, quad);
                } else {
                    Stores.remove(transaction, quad);
                }
                if (random.nextInt(12) == 0) {
                    try (Snapshot own = transaction.snapshot()) {
                        Stores.assertClosed(own, seen);
                    }
                }
            }
            if (random.nextInt(8) == 0) {
                Statement rival = quads.next();
                Stores.commit(store, List.of(), List.of(rival));
                asserted.add(rival);
            }
            if (random.nextInt(10) != 0) {
                transaction.commit();
                writes.forEach((quad, add) -> apply(asserted, quad, add));
            }
        }
    }

    private static void apply(Set<Statement> quads, Statement quad, boolean add) {
        if (add) {
            quads.add(quad);
        } else {
            quads.remove(quad);
        }
    }
}
