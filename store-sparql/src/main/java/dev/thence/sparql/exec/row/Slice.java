package dev.thence.sparql.exec.row;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.MapOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import org.jspecify.annotations.Nullable;

/** {@code OFFSET} and {@code LIMIT}. */
public final class Slice extends MapOperator {
    private final Operation.Slice slice;
    private final int[] carried;
    private long toSkip;
    private long toGive;

    public Slice(Operation.Slice slice, RequiredOutput required) {
        this.slice = slice;
        this.carried = required.variables().numbers();
    }

    @Override
    public void open(Batch seed) {
        super.open(seed);
        toSkip = slice.offset();
        toGive = slice.limit();
    }

    @Override
    public @Nullable Batch map(Batch input) {
        int[] rows = new int[input.size];
        long[] weights = new long[input.size];
        int size = 0;
        for (int row = 0; row < input.size && toGive > 0; row++) {
            long skipped = Math.min(toSkip, input.weight(row));
            toSkip -= skipped;
            rows[size] = row;
            weights[size] = Math.min(toGive, input.weight(row) - skipped);
            toGive -= weights[size];
            size += weights[size] > 0 ? 1 : 0;
        }
        return size == 0 ? null : input.select(rows, size, carried).weighted(input.weights == null ? null : weights);
    }

    @Override
    public boolean isSatisfied() {
        return toGive == 0;
    }
}
