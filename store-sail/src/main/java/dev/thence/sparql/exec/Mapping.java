package dev.thence.sparql.exec;

import org.jspecify.annotations.Nullable;

/** An operator that makes at most one batch of each, and keeps nothing between them. */
abstract class Mapping extends Operator {
    private @Nullable Batch output;

    abstract @Nullable Batch map(Batch input);

    /** Gives each batch on as it is. */
    static Mapping identity() {
        return new Mapping() {
            @Override
            Batch map(Batch input) {
                return input;
            }
        };
    }

    @Override
    void open(Batch seed) {
        output = null;
    }

    @Override
    final void accept(Batch input) {
        output = map(input);
    }

    @Override
    final @Nullable Batch next() {
        Batch once = output;
        output = null;
        return once;
    }
}
