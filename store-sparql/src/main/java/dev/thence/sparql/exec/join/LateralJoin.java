package dev.thence.sparql.exec.join;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a plan with each row as its seed, and joins the row with each solution. */
public final class LateralJoin extends PerRowOperator {
    private final Execution execution;
    private final Operator inner;
    private final int[] correlated;
    private final int[] bound;
    private final int[] carried;
    private Batch seed;
    private boolean running;

    /** The inner operator must give the variables that are required of this one, and those that the two sides share. */
    public LateralJoin(Execution execution, Operation.Lateral join, RequiredOutput required, Operator inner) {
        super(execution);
        this.execution = execution;
        this.inner = inner;
        this.correlated = join.correlated().numbers();
        this.bound = join.bound()
                .intersect(required.variables().union(join.correlated()))
                .numbers();
        this.carried = required.variables().numbers();
        this.seed = execution.emptyRow;
    }

    @Override
    public void startBatch(Batch batch) {
        running = false;
    }

    @Override
    public @Nullable Batch next() {
        while (row < input.size) {
            execution.meter.tick();
            if (!running) {
                seed = input.select(new int[] {row}, 1, correlated).weighted(null);
                inner.run(seed, seed);
            }
            Batch solutions = inner.next();
            running = solutions != null;
            Batch joined = solutions == null ? null : join(solutions);
            row += running ? 0 : 1;
            if (joined != null) {
                return joined;
            }
        }
        return null;
    }

    private @Nullable Batch join(Batch solutions) {
        int[] kept = IntStream.range(0, solutions.size)
                .filter(each -> agrees(solutions, each))
                .toArray();
        int[] rows = new int[kept.length];
        Arrays.fill(rows, row);
        return kept.length == 0 ? null : input.join(rows, solutions, kept, kept.length, carried);
    }

    /** A subquery may compute another value for a variable of the seed. */
    private boolean agrees(Batch solutions, int solution) {
        for (int variable : bound) {
            Column given = seed.resolved(variable, execution);
            if (given.ids[0] != Ids.NONE) {
                Column found = solutions.resolved(variable, execution);
                if (found.ids[solution] != Ids.NONE && !found.sameTerm(solution, given, 0)) {
                    return false;
                }
            }
        }
        return true;
    }
}
