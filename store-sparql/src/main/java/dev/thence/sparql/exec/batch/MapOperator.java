package dev.thence.sparql.exec.batch;

import org.jspecify.annotations.Nullable;

/** An operator that makes at most one batch of each, and keeps nothing between them. */
public abstract class MapOperator extends Operator {
    private @Nullable Batch output;

    public abstract @Nullable Batch map(Batch input);

    /** Gives each batch on as it is. */
    public static MapOperator identity() {
        return new MapOperator() {
            @Override
            public Batch map(Batch input) {
                return input;
            }
        };
    }

    @Override
    public void open(Batch seed) {
        output = null;
    }

    @Override
    public final void accept(Batch input) {
        output = map(input);
    }

    @Override
    public final @Nullable Batch next() {
        Batch once = output;
        output = null;
        return once;
    }
}
