package dev.thence.sparql.exec.batch;

import org.jspecify.annotations.Nullable;

/**
 * Turns batches into batches. After {@link #open}, it is given batches one at a time, and is then told that they have
 * ended. After each, it is asked for output until it has none. It may be opened again at any point. No batch is empty.
 */
public abstract class Operator {
    /** Starts an execution. See {@code Operation} for the seed. */
    public abstract void open(Batch seed);

    public abstract void accept(Batch input);

    public void finish() {}

    /** More output, or null if there is none until more input comes or it ends. */
    public abstract @Nullable Batch next();

    /** Whether no further input could add to the output. */
    public boolean isSatisfied() {
        return false;
    }

    /** Starts an execution whose whole input is one batch. */
    public final void run(Batch seed, Batch input) {
        open(seed);
        accept(input);
        finish();
    }
}
