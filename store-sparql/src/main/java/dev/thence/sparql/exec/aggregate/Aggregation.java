package dev.thence.sparql.exec.aggregate;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchRow;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.KeyNumbering;
import dev.thence.sparql.expr.Accumulator;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import dev.thence.sparql.expr.Literals;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The running values of one aggregate, for groups that are known by number. */
final class Aggregation {
    private static final int ACCUMULATOR_BYTES = 80;

    private final Execution execution;
    private final Aggregate aggregate;
    private final @Nullable Evaluator argument;
    private final @Nullable Supplier<Accumulator> supplier;
    private final BatchRow cursor;
    private final List<Accumulator> accumulators = new ArrayList<>();
    private long[] counts = {};
    private long accumulatorBytes;

    /**
     * For {@code DISTINCT}, the combinations of group and argument so far. The group's number stands in the result's
     * column.
     */
    private @Nullable KeyNumbering seen;

    Aggregation(Execution execution, Aggregate aggregate) {
        this.execution = execution;
        this.aggregate = aggregate;
        boolean ofRows = aggregate.kind() == Aggregate.Kind.COUNT_ROWS;
        this.argument = ofRows
                ? null
                : new ExpressionCompiler(execution)
                        .compile(aggregate.arguments().get(0));
        this.supplier = ofRows || aggregate.kind() == Aggregate.Kind.COUNT ? null : Accumulator.supplier(aggregate);
        this.cursor = new BatchRow(execution, reads(aggregate));
    }

    /** The variables that it reads. */
    static VarSet reads(Aggregate aggregate) {
        VarSet read = VarSet.EMPTY;
        for (Expression argument : aggregate.kind() == Aggregate.Kind.COUNT_ROWS && !aggregate.distinct()
                ? List.<Expression>of()
                : aggregate.arguments()) {
            read = read.union(argument.variables());
        }
        return read;
    }

    /** Whether it matters how often a row occurs. */
    static boolean counts(Aggregate aggregate) {
        return !aggregate.distinct()
                && aggregate.kind() != Aggregate.Kind.MIN
                && aggregate.kind() != Aggregate.Kind.MAX
                && aggregate.kind() != Aggregate.Kind.SAMPLE;
    }

    void clear() {
        accumulators.clear();
        counts = new long[0];
        accumulatorBytes = 0;
        seen = null;
    }

    long bytes() {
        return 8L * counts.length + accumulatorBytes + (seen == null ? 0 : seen.bytes());
    }

    void ensure(int groups) {
        counts = supplier == null ? LongArrays.grow(counts, groups) : counts;
        while (supplier != null && accumulators.size() < groups) {
            accumulators.add(supplier.get());
            accumulatorBytes += ACCUMULATOR_BYTES;
        }
    }

    void add(Batch input, int[] groups) {
        long[] weights = aggregate.distinct() ? firstOccurrences(input, groups) : input.weights;
        if (supplier != null) {
            accumulate(input, groups, weights);
            return;
        }
        if (argument == null && weights == null && counts.length == 1) {
            counts[0] = Batch.plus(counts[0], input.size);
            return;
        }
        long[] ids = argument != null && aggregate.arguments().get(0) instanceof Variable variable
                ? input.column(variable.number()).ids
                : null;
        for (int row = 0; row < input.size; row++) {
            if (argument == null
                    || (ids != null ? ids[row] != Ids.NONE : argument.evaluate(cursor.at(input, row)) != null)) {
                counts[groups[row]] = Batch.plus(counts[groups[row]], weights == null ? 1 : weights[row]);
            }
        }
    }

    /** Neighbours often have the same group and value, as scans are sorted, and are then added at once. */
    private void accumulate(Batch input, int[] groups, long @Nullable [] weights) {
        Value pending = null;
        long times = 0;
        for (int row = 0; row <= input.size; row++) {
            execution.meter.tick();
            Value value = row < input.size ? requireNonNull(argument).evaluate(cursor.at(input, row)) : null;
            if (times > 0 && (row == input.size || value != pending || groups[row] != groups[row - 1])) {
                accumulatorBytes += accumulators.get(groups[row - 1]).add(pending, times);
                times = 0;
            }
            pending = value;
            times = row == input.size ? 0 : Batch.plus(times, weights == null ? 1 : weights[row]);
        }
    }

    /** A weight of one for each row that is new to its group, and of none for the others. */
    private long[] firstOccurrences(Batch input, int[] groups) {
        seen = seen == null
                ? new KeyNumbering(
                        execution, reads(aggregate).with(aggregate.variable()).numbers(), 0)
                : seen;
        long[] asIds = new long[input.size];
        Arrays.setAll(asIds, row -> 4L * groups[row]);
        int next = seen.size();
        int[] numbers = seen.add(input.with(aggregate.variable().number(), new Column(asIds)));
        long[] weights = new long[input.size];
        for (int row = 0; row < input.size; row++) {
            weights[row] = numbers[row] == next ? 1 : 0;
            next += (int) weights[row];
        }
        return weights;
    }

    void copy(int from, int count, @Nullable Column[] columns) {
        @Nullable Value[] results = new Value[count];
        for (int i = 0; i < count; i++) {
            results[i] = supplier == null
                    ? Literals.integer(counts[from + i])
                    : accumulators.get(from + i).result();
        }
        columns[aggregate.variable().number()] = Column.of(results, count);
    }
}
