package dev.thence.sparql.exec.join;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchRow;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.xsd.EqualityKeys;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Gives each row once for each of the {@link EqualityKeys} of an expression's value, with that key in place of an id.
 */
public final class EqualityKey extends PerRowOperator {
    private final Execution execution;
    private final Operation.EqualityKey key;
    private final Evaluator evaluator;
    private final BatchRow cursor;
    private final int[] carried;
    /** The keys of the row before {@link #row}, of which so many are still to be given. */
    private final long[] keys = new long[EqualityKeys.MAX];

    private int keysLeft;

    public EqualityKey(Execution execution, Operation.EqualityKey key, RequiredOutput required) {
        super(execution);
        this.execution = execution;
        this.key = key;
        this.evaluator = new ExpressionCompiler(execution).compile(key.expression());
        this.cursor = new BatchRow(execution, key.expression().variables());
        this.carried = required.variables().without(key.variable()).numbers();
    }

    @Override
    public void restart() {
        keysLeft = 0;
    }

    @Override
    public @Nullable Batch next() {
        int[] rows = new int[Math.min(execution.batchRows, keysLeft + EqualityKeys.MAX * (input.size - row))];
        long[] ids = new long[rows.length];
        int size = 0;
        while (size < rows.length && (keysLeft > 0 || row < input.size)) {
            if (keysLeft == 0) {
                execution.meter.tick();
                Value value = evaluator.evaluate(cursor.at(input, row++));
                keysLeft = value == null ? 0 : EqualityKeys.of(value, key.side(), keys);
            } else {
                rows[size] = row - 1;
                ids[size++] = keys[--keysLeft];
            }
        }
        return size == 0
                ? null
                : input.select(rows, size, carried).with(key.variable().number(), new Column(ids));
    }
}
