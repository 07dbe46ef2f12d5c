package dev.thence.sparql.exec.join;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.MapOperator;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.plan.Operation;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Runs a plan with each row as its seed, as far as its first solution. */
public final class Exists extends MapOperator {

    private final Operation.Exists exists;
    private final Operator inner;
    private final int[] correlated;

    /** Rows that agree in what the plan reads often come together, so the last answer is kept. */
    private @Nullable Batch lastSeed;

    private boolean lastAnswer;

    public Exists(Operation.Exists exists, Operator inner) {
        this.exists = exists;
        this.inner = inner;
        this.correlated = exists.correlated().numbers();
    }

    @Override
    public Batch map(Batch input) {
        @Nullable Value[] answers = new Value[input.size];
        for (int row = 0; row < input.size; row++) {
            if (!exists.repeatable() || !isLastSeed(input, row)) {
                Batch seed = input.select(new int[] {row}, 1, correlated).weighted(null);
                inner.run(seed, seed);
                lastAnswer = inner.next() != null;
                lastSeed = seed;
            }
            answers[row] = (lastAnswer ? Constant.TRUE : Constant.FALSE).value();
        }
        return input.with(exists.answer().number(), Column.of(answers, input.size));
    }

    private boolean isLastSeed(Batch input, int row) {
        for (int i = 0; lastSeed != null && i < correlated.length; i++) {
            if (!input.column(correlated[i]).sameTerm(row, lastSeed.column(correlated[i]), 0)) {
                return false;
            }
        }
        return lastSeed != null;
    }
}
