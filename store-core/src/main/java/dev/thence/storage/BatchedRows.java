package dev.thence.storage;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Rows that are made a batch at a time. They are read once, either by the batch or by the row. */
public abstract class BatchedRows extends Rows {
    private long[] cells = {};
    private int at;
    private int end;

    /**
     * The next rows, at least one, or null if none is left. The caller may change the batch, and has it until the next
     * call.
     */
    public abstract @Nullable RowBatch nextBatch();

    @Override
    public final boolean next() {
        if (at == end) {
            RowBatch batch = nextBatch();
            if (batch == null) {
                return false;
            }
            cells = batch.cells;
            end = batch.end;
            at = 0;
        }
        k0 = cells[at];
        k1 = cells[at + 1];
        k2 = cells[at + 2];
        k3 = cells[at + 3];
        value = cells[at + RowBatch.VALUE];
        at += RowBatch.WIDTH;
        return true;
    }

    public final void forEachBatch(Consumer<RowBatch> out) {
        for (RowBatch batch = nextBatch(); batch != null; batch = nextBatch()) {
            out.accept(batch);
        }
    }

    /** The rows as an edit leaves each batch, which is in order and not empty. */
    public final BatchedRows edited(Consumer<RowBatch> edit) {
        BatchedRows source = this;
        return new BatchedRows() {
            @Override
            public @Nullable RowBatch nextBatch() {
                RowBatch batch = source.nextBatch();
                if (batch != null) {
                    edit.accept(batch);
                }
                return batch;
            }
        };
    }

    /** The same rows, after the last of which an action is run once. */
    public final BatchedRows followedBy(Runnable action) {
        BatchedRows rows = this;
        return new BatchedRows() {
            private boolean ended;

            @Override
            public @Nullable RowBatch nextBatch() {
                RowBatch batch = ended ? null : rows.nextBatch();
                if (batch == null && !ended) {
                    ended = true;
                    action.run();
                }
                return batch;
            }
        };
    }

    /** The same keys, all with one value. */
    public final BatchedRows withValue(long fixed) {
        return edited(batch -> batch.setValues(fixed));
    }
}
