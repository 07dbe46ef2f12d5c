package dev.thence.storage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sorts any number of rows in a fixed heap. While one buffer fills, another thread sorts and spools the one before, and
 * all are merged as they are read.
 */
public final class Sorter implements RowSink {
    /** A row in each of the two buffers, and in the two packed copies between which the radix sort moves it. */
    static final int BYTES_PER_ROW = 132;

    private final Scratch scratch;
    private final LongBinaryOperator combine;
    private final int columns;
    private final boolean dropZeros;
    /** Each buffer that was filled, in order. The job that sorts one adds it. */
    private final List<Supplier<Rows>> runs = new ArrayList<>(0);
    /** The bits that each column has set in the buffer. */
    private long[] used = new long[Block.COLUMNS];

    private long[] buffer = new long[0];
    private int buffered;
    private long size;
    // The buffer that was filled before, and the job that spools it.
    private long[] previous = buffer;
    private @Nullable Fork spooling;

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
        used[0] |= k0;
        used[1] |= k1;
        used[2] |= k2;
        used[3] |= k3;
        used[4] |= value;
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
        long[] usedByFull = used;
        buffer = previous.length == 0 ? new long[full.length] : previous;
        previous = full;
        used = new long[Block.COLUMNS];
        spooling = scratch.start(() -> runs.add(keep(new SortedRows(full, scratch.sortRows(), usedByFull, columns))));
        buffered = 0;
    }

    /** Keeps a run as it is while there is heap to spare, and otherwise packs it more tightly. */
    private Supplier<Rows> keep(SortedRows run) {
        if (scratch.tryHold(run.bytes())) {
            return () -> run.rows(scratch::check);
        }
        Spool spool = new Spool(scratch);
        spool.addAll(run.rows(scratch::check));
        return spool::rows;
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
        if (size == 0) {
            return new Merge(List.of(), combine, dropZeros);
        }
        Rows last = new SortedRows(buffer, buffered, used, columns).rows(scratch::check);
        awaitSpooling();
        buffer = new long[0];
        previous = buffer;
        List<Rows> streams = new ArrayList<>();
        runs.forEach(run -> streams.add(run.get()));
        runs.clear();
        streams.add(last);
        // Rows that are not combined have distinct keys.
        return streams.size() == 1 && !dropZeros ? last : new Merge(streams, combine, dropZeros);
    }
}
