package dev.thence.sparql.exec.batch;

/**
 * An operator that works through its input batch a row at a time, and may stop after any row because its output batch
 * is full.
 */
public abstract class PerRowOperator extends Operator {
    /** The batch that it is working through. */
    public Batch input;

    /** The first row of that batch that is not finished. It equals the batch's size when all are. */
    public int row;

    public PerRowOperator(Execution execution) {
        input = execution.emptyRow;
    }

    @Override
    public final void open(Batch seed) {
        row = input.size;
        restart();
    }

    @Override
    public final void accept(Batch batch) {
        input = batch;
        row = 0;
        startBatch(batch);
    }

    /** Forgets whatever the subclass has kept from an earlier execution. */
    public void restart() {}

    /** Prepares for a batch that has just become the {@link #input}. */
    public void startBatch(Batch batch) {}
}
