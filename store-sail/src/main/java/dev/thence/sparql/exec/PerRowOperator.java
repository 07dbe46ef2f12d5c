package dev.thence.sparql.exec;

/** An operator that works through its input batch a row at a time, and may stop after any row because its output batch is full. */
abstract class PerRowOperator extends Operator {
/** The batch that it is working through. */
Batch input;

/** The first row of that batch that is not finished. It equals the batch's size when all are. */
int row;

PerRowOperator(Execution execution) {
input = execution.emptyRow;
}

@Override
final void open(Batch seed) {
row = input.size;
restart();
}

@Override
final void accept(Batch batch) {
input = batch;
row = 0;
startBatch(batch);
}

/** Forgets whatever the subclass has kept from an earlier execution. */
void restart() {}

/** Prepares for a batch that has just become the {@link #input}. */
void startBatch(Batch batch) {}
}
