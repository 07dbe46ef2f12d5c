package dev.thence.sparql.exec.join;

import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.KeyNumbering;
import dev.thence.sparql.exec.batch.Operator;
import org.jspecify.annotations.Nullable;

/** A hash join whose table is built anew for each batch, by a plan that starts from the distinct keys in that batch. */
public final class DependentJoin extends Operator {
    private final Execution execution;
    private final HashJoin join;
    private final int[] passed;
    private Batch seed;

    public DependentJoin(Execution execution, HashJoin join, VarSet passed) {
        this.execution = execution;
        this.join = join;
        this.passed = passed.numbers();
        this.seed = execution.emptyRow;
    }

    @Override
    public void open(Batch newSeed) {
        seed = newSeed;
        join.open(seed);
    }

    @Override
    public void accept(Batch input) {
        KeyNumbering keys = new KeyNumbering(execution, passed, input.size);
        keys.add(input);
        @Nullable Column[] columns = new Column[execution.width];
        keys.copy(0, keys.size(), columns);
        join.open(seed);
        join.buildFrom(new Batch(keys.size(), columns, null));
        join.accept(input);
        join.finish();
    }

    @Override
    public @Nullable Batch next() {
        return join.next();
    }
}
