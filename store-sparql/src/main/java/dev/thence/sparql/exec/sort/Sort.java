package dev.thence.sparql.exec.sort;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.spill.BatchSpool;
import dev.thence.sparql.plan.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sorts in memory, or in chunks on disk that are then merged. If only the first k rows are wanted, it cuts back to them
 * now and then, and from there on drops the rows that come after the last of them.
 */
public final class Sort extends Operator {
    private static final int LEAST_SURPLUS = 512;

    private final Execution execution;
    private final Operation.Sort sort;
    private final int[] variables;
    private final MemoryReservation memory;
    private final List<BatchSpool> spooled = new ArrayList<>();
    private @Nullable SortChunk run;
    private @Nullable TopKBound bound;
    private Supplier<@Nullable Batch> output = () -> null;

    public Sort(Execution execution, Operation.Sort sort, RequiredOutput input) {
        this.execution = execution;
        this.sort = sort;
        this.variables = input.variables().numbers();
        this.memory = new MemoryReservation(execution);
    }

    @Override
    public void open(Batch seed) {
        spooled.clear();
        run = null;
        bound = null;
        output = () -> null;
    }

    @Override
    public void accept(Batch input) {
        Batch rows = bound == null ? input : bound.before(input, variables);
        if (rows == null) {
            return;
        }
        SortChunk current = run == null ? new SortChunk(execution, sort.keys(), variables) : run;
        current.add(rows);
        run = current;
        if (!memory.fits(current.bytes())) {
            spool(current);
        } else if (current.size() - LEAST_SURPLUS > sort.wanted() && current.size() / 2 > sort.wanted()) {
            SortChunk best = new SortChunk(execution, sort.keys(), variables);
            Supplier<@Nullable Batch> sorted = sorted(current);
            for (Batch batch = sorted.get(); batch != null; batch = sorted.get()) {
                best.add(batch);
                bound = new TopKBound(execution, sort.keys(), batch, batch.size - 1);
            }
            run = best;
        }
    }

    private Supplier<@Nullable Batch> sorted(SortChunk rows) {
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

    private void spool(SortChunk rows) {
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
        output = new ChunkMerge(execution, sort.keys(), variables, spooled);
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
