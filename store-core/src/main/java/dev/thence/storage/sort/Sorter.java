package dev.thence.storage.sort;

import dev.thence.storage.BatchedRows;
import dev.thence.storage.Block;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.RowSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An external merge sort, for any number of rows in a fixed heap. While one buffer fills, another thread sorts and
 * spools the one before as a chunk, and all the chunks are merged as they are read.
 */
public final class Sorter implements RowSink {
    /** A row in each of the two buffers, and in the two packed copies between which the radix sort moves it. */
    static final int BYTES_PER_ROW = 132;

    private final TempSpace tempSpace;

    /** Null if the keys are distinct. */
    private final @Nullable LongBinaryOperator combine;

    private final int columns;

    /** Each buffer that was filled, in order. The job that sorts one adds it. */
    private final List<Supplier<BatchedRows>> chunks = new ArrayList<>(0);
    /** The bits that each column has set in the buffer. */
    private long[] used = new long[Block.COLUMNS];

    private long[] buffer = new long[0];
    private int buffered;
    private long size;
    // The buffer that was filled before, and the job that spools it.
    private long[] previous = buffer;
    private @Nullable BackgroundTask spooling;

    /** Rows with the same key become one by {@code combine}. Those whose value ends as zero are dropped. */
    public static Sorter combining(TempSpace tempSpace, LongBinaryOperator combine) {
        return new Sorter(tempSpace, combine, Block.VALUE);
    }

    /** For distinct keys that arrive in order but for their first {@code columns} columns, which saves passes. */
    public static Sorter byFirst(TempSpace tempSpace, int columns) {
        return new Sorter(tempSpace, null, columns);
    }

    private Sorter(TempSpace tempSpace, @Nullable LongBinaryOperator combine, int columns) {
        this.tempSpace = tempSpace;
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
            tempSpace.check();
        }
    }

    /** Adds a batch's rows, with the four columns of their keys taken in the given order. */
    public void add(RowBatch batch, int first, int second, int third, int fourth) {
        for (int done = 0, rows; done < batch.rows(); done += rows) {
            rows = reserve(batch.rows() - done);
            int from = done * Block.COLUMNS;
            copy(batch.cells, from + first, rows, 0);
            copy(batch.cells, from + second, rows, 1);
            copy(batch.cells, from + third, rows, 2);
            copy(batch.cells, from + fourth, rows, 3);
            copy(batch.cells, from + Block.VALUE, rows, Block.VALUE);
            buffered += rows;
        }
        size += batch.rows();
        tempSpace.check();
    }

    /** Gives how many of some rows the buffer will take, which is at least one. */
    private int reserve(int rows) {
        if (buffered * Block.COLUMNS == buffer.length) {
            makeRoom();
        }
        return Math.min(rows, buffer.length / Block.COLUMNS - buffered);
    }

    private void copy(long[] cells, int from, int rows, int column) {
        long[] into = buffer;
        int to = buffered * Block.COLUMNS + column;
        long bits = 0;
        for (int at = 0; at < rows * Block.COLUMNS; at += Block.COLUMNS) {
            into[to + at] = cells[from + at];
            bits |= cells[from + at];
        }
        used[column] |= bits;
    }

    private void makeRoom() {
        if (buffered < tempSpace.sortRows()) {
            buffer = Arrays.copyOf(buffer, Math.min(Math.max(16, buffered * 4), tempSpace.sortRows()) * Block.COLUMNS);
            return;
        }
        awaitSpooling();
        long[] full = buffer;
        long[] usedByFull = used;
        buffer = previous.length == 0 ? new long[full.length] : previous;
        previous = full;
        used = new long[Block.COLUMNS];
        spooling = tempSpace.start(
                () -> chunks.add(keep(new SortedRows(full, tempSpace.sortRows(), usedByFull, columns))));
        buffered = 0;
    }

    /** Keeps a sorted chunk as it is while there is heap to spare, and otherwise packs it more tightly. */
    private Supplier<BatchedRows> keep(SortedRows run) {
        long bytes = run.bytes();
        if (tempSpace.tryHold(bytes)) {
            return () -> run.rows(tempSpace).followedBy(() -> tempSpace.giveBack(bytes));
        }
        RowSpool spool = new RowSpool(tempSpace);
        run.rows(tempSpace).forEachBatch(spool::add);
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
    public BatchedRows sorted() {
        if (size == 0) {
            return new RowMerge(List.of(), RowMerge.NEWEST, false);
        }
        BatchedRows last = new SortedRows(buffer, buffered, used, columns).rows(tempSpace);
        awaitSpooling();
        buffer = new long[0];
        previous = buffer;
        List<BatchedRows> streams = new ArrayList<>();
        chunks.forEach(run -> streams.add(run.get()));
        chunks.clear();
        streams.add(last);
        if (combine == null) {
            return streams.size() == 1 ? last : new RowMerge(streams, RowMerge.NEWEST, false);
        }
        streams.replaceAll(run -> run.edited(batch -> batch.combineEqual(combine)));
        return new RowMerge(streams, combine, true);
    }
}
