package dev.thence.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongBinaryOperator;

/** Sorts any number of rows in a fixed heap: a buffer at a time, each then spooled, and all merged as they are read. */
public final class Sorter implements RowSink {
    /** A row, and the two keys and two places that the radix sort keeps for it. */
    static final int BYTES_PER_ROW = 64;

    private final Scratch scratch;
    private final LongBinaryOperator combine;
    private final int columns;
    private final boolean dropZeros;
    private final List<Spool> spools = new ArrayList<>(0);
    private long[] buffer = new long[0];
    private int buffered;
    private long size;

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
        size++;
    }

    private void makeRoom() {
        if (buffered < scratch.sortRows()) {
            buffer = Arrays.copyOf(buffer, Math.min(Math.max(16, buffered * 4), scratch.sortRows()) * Block.COLUMNS);
        } else {
            Spool spool = new Spool(scratch);
            spool.addAll(sortBuffer());
            spools.add(spool);
            buffered = 0;
        }
    }

    /** The number of rows added. */
    public long size() {
        return size;
    }

    /** Ends the input and reads the result, once. */
    public Rows sorted() {
        List<Rows> streams = new ArrayList<>();
        spools.forEach(spool -> streams.add(spool.rows()));
        streams.add(sortBuffer());
        buffer = new long[0];
        return new Merge(streams, combine, dropZeros);
    }

    private Rows sortBuffer() {
        long[] cells = buffer;
        int[] order = RadixSort.order(cells, buffered, columns);
        return new Batches(order.length) {
            private int fetched;

            /** Fetching many rows in one loop lets the processor wait for their cache misses all at once. */
            @Override
            int fill(long[] batch) {
                int count = Math.min(Block.ROWS, order.length - fetched);
                for (int i = 0; i < count; i++) {
                    int from = order[fetched + i] * Block.COLUMNS;
                    for (int column = 0; column < Block.COLUMNS; column++) {
                        batch[i * Block.COLUMNS + column] = cells[from + column];
                    }
                }
                fetched += count;
                return count * Block.COLUMNS;
            }
        };
    }
}
