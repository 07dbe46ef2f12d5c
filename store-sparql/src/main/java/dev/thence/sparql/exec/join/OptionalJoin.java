package dev.thence.sparql.exec.join;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchBuilder;
import dev.thence.sparql.exec.batch.BuiltOperator;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives a whole batch to an inner plan with its rows numbered, and so learns which of them it has no solution for. */
public final class OptionalJoin extends Operator {
    /** The inner plan's output is put back in the order of the input, this many batches at a time. */
    private static final int BATCHES_ORDERED = 8;

    private final Execution execution;
    private final Operator inner;
    private final int rowNumber;
    private final int[] carried;
    private final int[] returned;
    private final int[] given;
    private Batch seed;
    private Batch input;
    private boolean[] matched = {};
    private boolean running;
    private Batch solutions;
    private int[] left = {};
    private int[] right = {};
    private int position;

    public OptionalJoin(Execution execution, Operation.Optional join, RequiredOutput required, BuiltOperator inner) {
        this.execution = execution;
        this.inner = inner.operator();
        this.rowNumber = join.rowNumber().number();
        this.carried = required.variables().numbers();
        this.returned =
                required.variables().intersect(join.bound()).with(rowNumber).numbers();
        this.given = inner.input().variables().numbers();
        this.seed = execution.emptyRow;
        this.input = seed;
        this.solutions = seed;
    }

    @Override
    public void open(Batch newSeed) {
        seed = newSeed;
        running = false;
        position = left.length;
    }

    @Override
    public void accept(Batch batch) {
        input = batch;
        matched = new boolean[batch.size];
        long[] numbers = new long[batch.size];
        Arrays.setAll(numbers, row -> row + 1L);
        inner.run(
                seed,
                batch.select(Batch.range(0, batch.size), batch.size, given)
                        .weighted(null)
                        .with(rowNumber, new Column(numbers)));
        running = true;
    }

    @Override
    public @Nullable Batch next() {
        while (position == left.length && running) {
            gather();
        }
        int count = Math.min(execution.batchRows, left.length - position);
        position += count;
        return count == 0
                ? null
                : input.join(
                        Arrays.copyOfRange(left, position - count, position),
                        solutions,
                        Arrays.copyOfRange(right, position - count, position),
                        count,
                        carried);
    }

    private void gather() {
        BatchBuilder builder = new BatchBuilder(execution.width, returned);
        while (running && builder.size() < BATCHES_ORDERED * execution.batchRows) {
            Batch batch = inner.next();
            running = batch != null;
            if (batch != null) {
                builder.add(batch);
            }
        }
        solutions = builder.build();
        long[] numbers = solutions.column(rowNumber).ids;
        solutions.columns[rowNumber] = null;
        int[] starts = new int[input.size + 1];
        for (int i = 0; i < solutions.size; i++) {
            starts[(int) numbers[i]]++;
            matched[(int) numbers[i] - 1] = true;
        }
        for (int row = 0; row < input.size; row++) {
            starts[row + 1] += starts[row] + (running || matched[row] ? 0 : 1);
        }
        left = new int[starts[input.size]];
        right = new int[left.length];
        Arrays.fill(right, -1);
        for (int row = 0; row < input.size; row++) {
            Arrays.fill(left, starts[row], starts[row + 1], row);
        }
        for (int i = 0; i < solutions.size; i++) {
            right[starts[(int) numbers[i] - 1]++] = i;
        }
        position = 0;
    }
}
