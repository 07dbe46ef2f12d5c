package dev.thence.storage;

import static dev.thence.storage.RowBatch.VALUE;
import static dev.thence.storage.RowBatch.WIDTH;

import java.util.List;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Several streams read as one. Rows with the same key become one row, and a row whose value is zero may be dropped. A
 * key must not repeat within one batch of a stream.
 */
public final class RowMerge extends BatchedRows {
    /** Lets the row of the later stream stand. */
    public static final LongBinaryOperator NEWEST = (older, newer) -> newer;

    /** A stream, and what is left of its current batch. */
    private static final class Source {
        final BatchedRows rows;
        final int place;
        long[] cells = {};
        int at;
        int end;

        Source(BatchedRows rows, int place) {
            this.rows = rows;
            this.place = place;
        }

        boolean refill() {
            RowBatch batch = rows.nextBatch();
            if (batch != null) {
                cells = batch.cells;
                at = 0;
                end = batch.end;
            }
            return batch != null;
        }

        boolean isBefore(Source other) {
            int order = RowBatch.compare(cells, at, other.cells, other.at);
            return order < 0 || (order == 0 && place < other.place);
        }
    }

    private final LongBinaryOperator combine;
    private final boolean dropZeros;
    private final RowBatch out;

    /** A binary heap of the streams that have a row, by key and then by their place in the list. */
    private final Source[] heap;

    private int size;

    public RowMerge(List<? extends BatchedRows> streams, LongBinaryOperator combine, boolean dropZeros) {
        this.combine = combine;
        this.dropZeros = dropZeros;
        this.heap = new Source[streams.size()];
        long rows = 0;
        for (BatchedRows stream : streams) {
            Source source = new Source(stream, size);
            if (source.refill()) {
                heap[size++] = source;
                // A stream whose batch is smaller than a block has no other.
                rows += source.cells.length < Block.ROWS * WIDTH ? source.end / WIDTH : RowBatch.MAX_ROWS;
            }
        }
        out = new RowBatch(rows);
        for (int i = size / 2 - 1; i >= 0; i--) {
            sink(i);
        }
    }

    /** Tables, given oldest first, as a {@link Cursor} over them would read them. */
    public static RowMerge of(List<Table> tables, boolean dropZeros) {
        return new RowMerge(tables.stream().map(Table::read).toList(), NEWEST, dropZeros);
    }

    @Override
    public @Nullable RowBatch nextBatch() {
        out.end = 0;
        while (out.end == 0 && size > 0) {
            // The rows with one key must not be split between two batches.
            while (size > 0 && (out.end < out.cells.length || repeatsKey(heap[0]))) {
                interleave();
                if (heap[0].at == heap[0].end && !heap[0].refill()) {
                    heap[0] = heap[--size];
                }
                sink(0);
            }
            if (dropZeros) {
                out.dropZeros();
            }
        }
        return out.end == 0 ? null : out;
    }

    private boolean repeatsKey(Source lead) {
        return out.end > 0 && RowBatch.compare(lead.cells, lead.at, out.cells, out.end - WIDTH) == 0;
    }

    /** Copies rows in order, until a key repeats, the output is full or the leading stream's batch is used up. */
    private void interleave() {
        while (true) {
            Source lead = heap[0];
            if (repeatsKey(lead)) {
                int value = out.end - WIDTH + VALUE;
                out.cells[value] = combine.applyAsLong(out.cells[value], lead.cells[lead.at + VALUE]);
                lead.at += WIDTH;
                return;
            }
            int most = Math.min(lead.end, lead.at + out.cells.length - out.end);
            int to = size == 1 ? most : endOfLead(lead, heap[size > 2 && heap[2].isBefore(heap[1]) ? 2 : 1], most);
            System.arraycopy(lead.cells, lead.at, out.cells, out.end, to - lead.at);
            out.end += to - lead.at;
            lead.at = to;
            if (to == most) {
                return;
            }
            sink(0);
        }
    }

    /** One stream mostly leads for many rows, and meanwhile the heap is left alone. */
    private static int endOfLead(Source lead, Source runnerUp, int most) {
        long[] key = runnerUp.cells;
        int at = runnerUp.at;
        return RowBatch.firstFrom(lead.cells, lead.at + WIDTH, most, key[at], key[at + 1], key[at + 2], key[at + 3]);
    }

    private void sink(int from) {
        Source moving = heap[from];
        int at = from;
        for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && heap[child + 1].isBefore(heap[child])) {
                child++;
            }
            if (!heap[child].isBefore(moving)) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = moving;
    }
}
