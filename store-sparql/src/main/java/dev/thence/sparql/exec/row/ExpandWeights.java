package dev.thence.sparql.exec.row;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import org.jspecify.annotations.Nullable;

/** Writes a row with a weight out that many times, for an expression such as {@code RAND()} that must see each. */
public final class ExpandWeights extends PerRowOperator {
    private final int batchRows;
    private final int[] carried;
    private long given;

    public ExpandWeights(Execution execution, RequiredOutput required) {
        super(execution);
        this.batchRows = execution.batchRows;
        this.carried = required.variables().numbers();
    }

    @Override
    public void startBatch(Batch batch) {
        given = 0;
    }

    @Override
    public @Nullable Batch next() {
        if (row == input.size) {
            return null;
        }
        if (input.weights == null) {
            row = input.size;
            return input;
        }
        int[] rows = new int[batchRows];
        int size = 0;
        while (size < rows.length && row < input.size) {
            rows[size++] = row;
            if (++given == input.weight(row)) {
                row++;
                given = 0;
            }
        }
        return input.select(rows, size, carried).weighted(null);
    }
}
