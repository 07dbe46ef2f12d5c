package dev.thence.storage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sorts any number of rows in a fixed heap. While one buffer fills, another thread sorts and spools the one before, and
 * all are merged as they are read.
 */
public final class Sorter implements RowSink {
    /** A row in each of the two buffers, and the two keys and two places that the radix sort keeps for it. */
    static final int BYTES_PER_ROW = 104;

    private final Scratch scratch;
    private final LongBinaryOperator combine;
    private final int columns;
    private final boolean dropZeros;
    private final List<Spool> spools = new ArrayList<>(0);
    private long[] buffer = new long[0];
    private int buffered;
    private long size;
    // The buffer that was filled before, and the job that spools it.
    private long[] previous = buffer;
    private @Nullable Job spooling;

    /** Rows with the same key become one by {@code combine}. Those whose value ends as zero are dropped. */
    public static Sorter combining(Scratch scratch, LongBinaryOperator combine) {
        return new Sorter(scratch, combine, Block.VALUE, true);
    }

    /** For distinct keys that arrive in order but for their first {@code columns} columns, which saves passes. */
    public static Sorter byFirst(Scratch scratch, int columns) {
        return new Sorter(scratch, Merge.NEWEST, columns, false);
    }

    private Sorter(Scratch scratch, LongBinaryOperator combine, int columns, boolean dropZeros) {
        this.dropZeros = dropZeros;
        this.scratch = scratch;
        this.combine = combine;
        this.columns = columns;
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        if (buffered * Block.COLUMNS == buffer.length) {
            makeRoom();
        }
        int at = buffered++ * Block.COLUMNS;
        buffer[at] = k0;
        buffer[at + 1] = k1;
        buffer[at + 2] = k2;
        buffer[at + 3] = k3;
        buffer[at + 4] = value;
        if ((++size & 0xfff) == 0) {
            scratch.check();
        }
    }

    private void makeRoom() {
        if (buffered < scratch.sortRows()) {
            buffer = Arrays.copyOf(buffer, Math.min(Math.max(16, buffered * 4), scratch.sortRows()) * Block.COLUMNS);
            return;
        }
        awaitSpooling();
        long[] full = buffer;
        Spool spool = new Spool(scratch);
        buffer = previous.length == 0 ? new long[full.length] : previous;
        previous = full;
        spooling = scratch.start(() -> spool.addAll(sort(full, scratch.sortRows())));
        spools.add(spool);
        buffered = 0;
    }

    private void awaitSpooling() {
        if (spooling != null) {
            spooling.join();
        }
    }

    /** The number of rows added. */
    public long size() {
        return size;
    }

    /** Ends the input and reads the result, once. */
    public Rows sorted() {
        Rows last = sort(buffer, buffered);
        awaitSpooling();
        buffer = new long[0];
        previous = buffer;
        List<Rows> streams = new ArrayList<>();
        spools.forEach(spool -> streams.add(spool.rows()));
        streams.add(last);
        return new Merge(streams, combine, dropZeros);
    }

    private Rows sort(long[] cells, int rows) {
        int[] order = RadixSort.order(cells, rows, columns);
        return new Batches(order.length) {
            private int fetched;

            /** Fetching many rows in one loop lets the processor wait for their cache misses all at once. */
            @Override
            int fill(long[] batch) {
                scratch.check();
                int count = Math.min(Block.ROWS, order.length - fetched);
                for (int i = 0; i < count; i++) {
                    System.arraycopy(
                            cells, order[fetched + i] * Block.COLUMNS, batch, i * Block.COLUMNS, Block.COLUMNS);
                }
                fetched += count;
                return count * Block.COLUMNS;
            }
        };
    }
}
