package dev.thence.storage;

import java.util.List;
import java.util.function.LongBinaryOperator;

/** Several streams read as one. Rows with the same key become one row, and a row whose value is zero may be dropped. */
public final class Merge extends Rows {
    /** Lets the row of the later stream stand. */
    public static final LongBinaryOperator NEWEST = (older, newer) -> newer;

    private final Rows[] streams;
    private final LongBinaryOperator combine;
    private final boolean dropZeros;
    /** A binary heap of the streams that have a row, by key and then by their place in the list. */
    private final int[] heap;

    private int size;
    // The two streams with the least keys. One mostly leads for many rows, and then the heap is left alone.
    private Rows lead = this;
    private Rows runnerUp = this;

    public Merge(List<? extends Rows> streams, LongBinaryOperator combine, boolean dropZeros) {
        this.streams = streams.toArray(new Rows[0]);
        this.combine = combine;
        this.dropZeros = dropZeros;
        this.heap = new int[this.streams.length];
        for (int i = 0; i < heap.length; i++) {
            if (this.streams[i].next()) {
                heap[size++] = i;
            }
        }
        for (int i = size / 2 - 1; i >= 0; i--) {
            sink(i);
        }
        elect();
    }

    @Override
    public boolean next() {
        while (size > 0) {
            copy(lead);
            advance();
            while (size > 0 && compareKey(lead) == 0) {
                value = combine.applyAsLong(value, lead.value);
                advance();
            }
            if (value != 0 || !dropZeros) {
                return true;
            }
        }
        return false;
    }

    private void advance() {
        if (!lead.next()) {
            heap[0] = heap[--size];
        } else if (size == 1 || lead.compareKey(runnerUp) < 0) {
            return;
        }
        sink(0);
        elect();
    }

    private void elect() {
        if (size > 0) {
            lead = streams[heap[0]];
            runnerUp = streams[heap[size > 2 && before(heap[2], heap[1]) ? 2 : Math.min(1, size - 1)]];
        }
    }

    private void sink(int from) {
        int moving = heap[from];
        int at = from;
        for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && before(heap[child + 1], heap[child])) {
                child++;
            }
            if (!before(heap[child], moving)) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = moving;
    }

    private boolean before(int a, int b) {
        int order = streams[a].compareKey(streams[b]);
        return order < 0 || (order == 0 && a < b);
    }
}
