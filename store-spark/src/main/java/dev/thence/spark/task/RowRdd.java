package dev.thence.spark.task;

import com.google.common.collect.AbstractIterator;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowSink;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.Sorter;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Rows of four keys and a value, spread over a cluster. They travel in blocks, and each task sorts its share with
 * the store's own sorter, which is several times as fast as having Spark handle each row.
 *
 * @param blocks each has whole rows, end to end
 */
public record RowRdd(JavaRDD<long[]> blocks) {
    /** A sink of rows that hears when they have ended. */
    @FunctionalInterface
    public interface RowWorker extends RowSink {
        default void finish() {}
    }

    /** Starts, in each task, a worker that makes rows from items. */
    @FunctionalInterface
    public interface Source<I> extends Serializable {
        Tasks.Worker<I> start(RowSink out);
    }

    /** Starts, in each task, a worker that makes rows from rows. */
    @FunctionalInterface
    public interface Step extends Serializable {
        RowWorker start(RowSink out);
    }

    /** Something that each task makes of its rows. */
    @FunctionalInterface
    public interface Reader<T> extends Serializable {
        T read(Rows rows) throws IOException;
    }

    /** A small result about all the rows, to which each task contributes. */
    public interface Tally<T> extends RowSink, Serializable {
        /** Takes in another task's, and returns this. */
        T merge(T other);
    }

    /** Makes an empty tally. */
    @FunctionalInterface
    public interface TallyMaker<T> extends Serializable {
        T make();
    }

    static final int WIDTH = RowBatch.WIDTH;
    static final int BLOCK_CELLS = 4096 * WIDTH;

    public static <I> RowRdd from(JavaRDD<I> items, Source<I> source) {
        return new RowRdd(Tasks.pipe(items, out -> {
            Packer packer = new Packer(out);
            Tasks.Worker<I> worker = source.start(packer);
            return Tasks.<I>worker(worker::accept, () -> {
                worker.finish();
                packer.flush();
            });
        }));
    }

    /** A few rows that the driver has, as one task's. */
    public static RowRdd of(Cluster cluster, Consumer<RowSink> rows) {
        List<long[]> blocks = new ArrayList<>();
        Packer packer = new Packer(blocks::add);
        rows.accept(packer);
        packer.flush();
        return new RowRdd(cluster.context().parallelize(blocks, 1));
    }

    public RowRdd map(Step step) {
        return from(blocks, out -> {
            RowWorker worker = step.start(out);
            return Tasks.worker(block -> unpack(block, worker), worker::finish);
        });
    }

    public RowRdd union(RowRdd other) {
        return new RowRdd(blocks.union(other.blocks));
    }

    public RowRdd kept(Cluster cluster) {
        return new RowRdd(cluster.keep(blocks));
    }

    /** Gives one result for each task. */
    public <T> JavaRDD<T> read(Reader<T> reader) {
        return blocks.mapPartitions(each -> List.of(reader.read(rows(each))).iterator());
    }

    /** The same, for the tasks that have any rows. */
    public <T> JavaRDD<T> readUnlessEmpty(Reader<T> reader) {
        return blocks.mapPartitions(
                each -> (each.hasNext() ? List.of(reader.read(rows(each))) : List.<T>of()).iterator());
    }

    public <T extends Tally<T>> T tally(TallyMaker<T> maker) {
        return Tasks.merge(
                blocks.mapPartitions(each -> {
                    T tally = maker.make();
                    each.forEachRemaining(block -> unpack(block, tally));
                    return List.of(tally).iterator();
                }),
                (first, second) -> first.merge(second));
    }

    /** Each row as an array of its own. */
    public JavaRDD<long[]> each() {
        return Tasks.pipe(
                blocks,
                out -> block ->
                        unpack(block, (k0, k1, k2, k3, value) -> out.accept(new long[] {k0, k1, k2, k3, value})));
    }

    public long count() {
        return blocks.map(block -> (long) block.length / WIDTH).fold(0L, Long::sum);
    }

    /**
     * Sorts the rows across the tasks, and sums the values of equal keys. A row whose sum is zero is dropped. Rows whose
     * keys differ only in their last {@link KeyRanges#SLOT_BITS} bits go to the same task.
     *
     * @param atMost a bound on the number of rows. Unless it is low, the rows are first read once more, for a sample
     */
    public RowRdd summed(Cluster cluster, long atMost) {
        KeyRanges ranges = KeyRanges.of(this, cluster, atMost);
        Shared<KeyRanges> shared = cluster.share(ranges);
        JavaRDD<long[]> routed = JavaPairRDD.fromJavaRDD(Tasks.<long[], Tuple2<Integer, long[]>>pipe(
                        blocks, out -> shared.get().router(out)))
                .partitionBy(new HashPartitioner(ranges.count()))
                .values();
        return new RowRdd(routed.mapPartitions(RowRdd::sort));
    }

    private static Iterator<long[]> sort(Iterator<long[]> blocks) {
        Sorter sorter = Sorter.combining(Tasks.tempSpace(), Long::sum);
        blocks.forEachRemaining(block -> unpack(block, sorter));
        BatchedRows sorted = sorter.sorted();
        return new AbstractIterator<>() {
            @Override
            protected long @Nullable [] computeNext() {
                RowBatch batch = sorted.nextBatch();
                return batch == null ? endOfData() : Arrays.copyOf(batch.cells, batch.end);
            }
        };
    }

    static void unpack(long[] block, RowSink out) {
        for (int at = 0; at < block.length; at += WIDTH) {
            out.add(block[at], block[at + 1], block[at + 2], block[at + 3], block[at + 4]);
        }
    }

    private static Rows rows(Iterator<long[]> blocks) {
        return new Rows() {
            private long[] block = {};
            private int at;

            @Override
            public boolean next() {
                while (at == block.length) {
                    if (!blocks.hasNext()) {
                        return false;
                    }
                    block = blocks.next();
                    at = 0;
                }
                k0 = block[at++];
                k1 = block[at++];
                k2 = block[at++];
                k3 = block[at++];
                value = block[at++];
                return true;
            }
        };
    }
}
