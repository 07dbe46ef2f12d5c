package dev.thence.sparql.exec.scan;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Gives the rows of {@code VALUES}. */
public final class Values extends Operator {
    private final Execution execution;
    private final Pattern.Values values;
    private int row;

    public Values(Execution execution, Pattern.Values values) {
        this.execution = execution;
        this.values = values;
    }

    @Override
    public void open(Batch seed) {
        row = values.rows().size();
    }

    @Override
    public void accept(Batch input) {
        row = 0;
    }

    @Override
    public @Nullable Batch next() {
        int size = Math.min(execution.batchRows, values.rows().size() - row);
        if (size == 0) {
            return null;
        }
        @Nullable Column[] columns = new Column[execution.width];
        for (int i = 0; i < values.variables().size(); i++) {
            @Nullable Value[] terms = new Value[size];
            for (int at = 0; at < size; at++) {
                terms[at] = values.rows().get(row + at).get(i);
            }
            columns[values.variables().get(i).number()] = Column.of(terms, size).resolved(size, execution);
        }
        row += size;
        return new Batch(size, columns, null);
    }
}
