package dev.thence.sparql.exec.sort;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Demand;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.Reservation;
import dev.thence.sparql.exec.spill.BatchSpool;
import dev.thence.sparql.plan.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sorts in memory, or in runs on disk that are then merged. If only the first rows are wanted, it cuts back to them now and
 * then, and from there on drops the rows that come after the last of them.
 */
public final class Sort extends Operator {
    private static final int LEAST_SURPLUS = 512;

    private final Execution execution;
    private final Operation.Sort sort;
    private final int[] variables;
    private final Reservation memory;
    private final List<BatchSpool> spooled = new ArrayList<>();
    private @Nullable SortRun run;
    private @Nullable Threshold threshold;
    private Supplier<@Nullable Batch> output = () -> null;

    public Sort(Execution execution, Operation.Sort sort, Demand input) {
        this.execution = execution;
        this.sort = sort;
        this.variables = input.variables().numbers();
        this.memory = new Reservation(execution);
    }

    @Override
    public void open(Batch seed) {
        spooled.clear();
        run = null;
        threshold = null;
        output = () -> null;
    }

    @Override
    public void accept(Batch input) {
        Batch rows = threshold == null ? input : threshold.before(input, variables);
        if (rows == null) {
            return;
        }
        SortRun current = run == null ? new SortRun(execution, sort.keys(), variables) : run;
        current.add(rows);
        run = current;
        if (!memory.fits(current.bytes())) {
            spool(current);
        } else if (current.size() - LEAST_SURPLUS > sort.wanted() && current.size() / 2 > sort.wanted()) {
            SortRun best = new SortRun(execution, sort.keys(), variables);
            Supplier<@Nullable Batch> sorted = sorted(current);
            for (Batch batch = sorted.get(); batch != null; batch = sorted.get()) {
                best.add(batch);
                threshold = new Threshold(execution, sort.keys(), batch, batch.size - 1);
            }
            run = best;
        }
    }

    private Supplier<@Nullable Batch> sorted(SortRun rows) {
        Batch all = rows.rows();
        int[] order = rows.order();
        int end = (int) Math.min(order.length, sort.wanted());
        int[] position = {0};
        return () -> {
            int from = position[0];
            position[0] = Math.min(end, from + execution.batchRows);
            return from == end
                    ? null
                    : all.select(Arrays.copyOfRange(order, from, position[0]), position[0] - from, variables);
        };
    }

    private void spool(SortRun rows) {
        BatchSpool spool = new BatchSpool(execution, variables);
        Supplier<@Nullable Batch> sorted = sorted(rows);
        for (Batch batch = sorted.get(); batch != null; batch = sorted.get()) {
            spool.add(batch);
        }
        spooled.add(spool);
        run = null;
        memory.release();
    }

    @Override
    public void finish() {
        if (run != null && spooled.isEmpty()) {
            output = sorted(run);
            run = null;
            return;
        }
        if (run != null) {
            spool(run);
        }
        output = new RunMerge(execution, sort.keys(), variables, spooled);
    }

    @Override
    public @Nullable Batch next() {
        Batch batch = output.get();
        if (batch == null && run == null) {
            output = () -> null;
            memory.release();
        }
        return batch;
    }
}
