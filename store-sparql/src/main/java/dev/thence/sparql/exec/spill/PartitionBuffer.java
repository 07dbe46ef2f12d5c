package dev.thence.sparql.exec.spill;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers the few rows that one partition gets of each batch into full batches for its spool. It keeps their order. */
final class PartitionBuffer {

    private final Execution execution;
    private final int[] variables;
    private final BatchSpool spool;
    private final int capacity;
    private long[] @Nullable [] ids;
    private long @Nullable [] weights;
    private int size;

    PartitionBuffer(Execution execution, int[] variables, BatchSpool spool) {
        this.execution = execution;
        this.variables = variables;
        this.spool = spool;
        // The buffers are not accounted for, so wide rows get short ones.
        this.capacity = Math.max(1, Math.min(execution.batchRows, 2048 / (1 + variables.length)));
        this.ids = new long[variables.length][];
    }

    /** Adds the rows whose numbers lie between two positions of an array. They must have no computed values. */
    void add(Batch batch, int[] rows, int from, int to) {
        for (int next = from; next < to; ) {
            int count = Math.min(to - next, capacity - size);
            for (int i = 0; i < variables.length; i++) {
                Column column = batch.columns[variables[i]];
                if (column != null) {
                    long[] kept = ids[i] == null ? new long[capacity] : ids[i];
                    ids[i] = kept;
                    copy(column.ids, rows, next, count, kept);
                }
            }
            if (batch.weights != null) {
                if (weights == null) {
                    weights = new long[capacity];
                    Arrays.fill(weights, 1);
                }
                copy(batch.weights, rows, next, count, weights);
            }
            next += count;
            size += count;
            if (size == capacity) {
                flushed();
            }
        }
    }

    private void copy(long[] source, int[] rows, int from, int count, long[] target) {
        for (int i = 0; i < count; i++) {
            target[size + i] = source[rows[from + i]];
        }
    }

    /** The spool, with all the rows so far. */
    BatchSpool flushed() {
        if (size > 0) {
            @Nullable Column[] columns = new Column[execution.width];
            for (int i = 0; i < variables.length; i++) {
                long[] column = ids[i];
                columns[variables[i]] = column == null ? null : new Column(column);
            }
            spool.add(new Batch(size, columns, weights));
            ids = new long[variables.length][];
            weights = null;
            size = 0;
        }
        return spool;
    }
}
