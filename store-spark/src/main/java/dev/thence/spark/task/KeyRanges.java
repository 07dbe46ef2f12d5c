package dev.thence.spark.task;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import scala.Tuple2;

/**
 * Divides rows among tasks by ranges of their whole keys, which a sample makes equally full. So the rows of one
 * predicate or class are spread over as many tasks as they need.
 */
public final class KeyRanges implements Serializable {
    /** The last bits of a key, which no range divides. */
    public static final int SLOT_BITS = 3;

    private static final long serialVersionUID = 1;

    /** Bounds the rows that a task holds back for fuller blocks, however many ranges there are. */
    private static final int WAITING_ROWS = 1 << 18;

    /** The first key of each range but the first. */
    private final long[][] starts;

    private KeyRanges(long[][] starts) {
        this.starts = starts;
    }

    static KeyRanges of(RowRdd rows, Cluster cluster, long atMost) {
        if (cluster.tasksFor(atMost) == 1) {
            return new KeyRanges(new long[0][]);
        }
        int capacity = Math.max(2048, 32 * rows.blocks().getNumPartitions());
        Sample sample = rows.tally(() -> new Sample(capacity));
        List<long[]> keys = sample.keys.stream()
                .map(key -> new long[] {key[0], key[1], key[2], key[3] & -1 << SLOT_BITS})
                .sorted(Arrays::compare)
                .toList();
        long[][] starts = new long[keys.isEmpty() ? 0 : cluster.tasksFor(sample.rows) - 1][];
        Arrays.setAll(starts, i -> keys.get((int) ((i + 1L) * keys.size() / (starts.length + 1))));
        return new KeyRanges(starts);
    }

    int count() {
        return starts.length + 1;
    }

    private int rangeOf(long[] block, int at) {
        int low = 0;
        for (int high = starts.length; low < high; ) {
            int middle = (low + high) >>> 1;
            long[] start = starts[middle];
            int column = 0;
            while (column < 3 && block[at + column] == start[column]) {
                column++;
            }
            if (block[at + column] < start[column]) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Packs rows into blocks that each lie in one range, and gives each with the number of that. */
    Tasks.Worker<long[]> router(Consumer<Tuple2<Integer, long[]>> out) {
        Int2ObjectOpenHashMap<Packer> packers = new Int2ObjectOpenHashMap<>();
        IntFunction<Packer> create = range -> new Packer(block -> out.accept(new Tuple2<>(range, block)));
        return new Tasks.Worker<>() {
            private int waiting;

            @Override
            public void accept(long[] block) {
                for (int at = 0; at < block.length; at += RowRdd.WIDTH) {
                    packers.computeIfAbsent(rangeOf(block, at), create)
                            .add(block[at], block[at + 1], block[at + 2], block[at + 3], block[at + 4]);
                }
                waiting += block.length / RowRdd.WIDTH;
                if (waiting > WAITING_ROWS) {
                    finish();
                }
            }

            @Override
            public void finish() {
                packers.values().forEach(Packer::flush);
                packers.clear();
                waiting = 0;
            }
        };
    }

    /** Each row draws a random number, and is kept while that is below a limit. The limit is halved when too many are. */
    private static final class Sample implements RowRdd.Tally<Sample> {
        private static final long serialVersionUID = 1;

        private final int capacity;

        /** Each key is followed by its number. */
        private final ArrayList<long[]> keys = new ArrayList<>();

        private long limit = Long.MAX_VALUE;
        private long rows;

        Sample(int capacity) {
            this.capacity = capacity;
        }

        @Override
        public void add(long k0, long k1, long k2, long k3, long value) {
            rows++;
            long drawn = ThreadLocalRandom.current().nextLong() >>> 1;
            if (drawn < limit) {
                keys.add(new long[] {k0, k1, k2, k3, drawn});
                thin();
            }
        }

        private void thin() {
            while (keys.size() > capacity) {
                lower(limit / 2);
            }
        }

        private void lower(long to) {
            limit = to;
            keys.removeIf(key -> key[4] >= to);
        }

        @Override
        public Sample merge(Sample other) {
            rows += other.rows;
            keys.addAll(other.keys);
            lower(Math.min(limit, other.limit));
            thin();
            return this;
        }
    }
}
