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
import dev.thence.sparql.exec.vector.VectorExpression;
import dev.thence.sparql.expr.Accumulator;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueIds;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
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
    private @Nullable ColumnAggregate onColumns;

    /** By group. A group has one only if a row was left to it. */
    private @Nullable Accumulator[] accumulators = {};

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
        this.supplier = ofRows || aggregate.kind() == Aggregate.Kind.COUNT
                ? null
                : Accumulator.supplier(aggregate, execution.budget);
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
        accumulators = new Accumulator[0];
        onColumns = execution.dictionary.hasValueIds() ? onColumns(aggregate) : null;
        counts = new long[0];
        accumulatorBytes = 0;
        seen = null;
    }

    private static @Nullable ColumnAggregate onColumns(Aggregate aggregate) {
        return switch (aggregate.kind()) {
            case SUM, AVG -> {
                VectorExpression argument =
                        VectorExpression.of(aggregate.arguments().get(0));
                yield argument == null ? null : new ColumnSum(argument, aggregate.kind() == Aggregate.Kind.AVG);
            }
            case MIN, MAX ->
                aggregate.arguments().get(0) instanceof Variable variable
                        ? new ColumnExtreme(variable.number(), aggregate.kind() == Aggregate.Kind.MAX ? 1 : -1)
                        : null;
            default -> null;
        };
    }

    long bytes() {
        return (onColumns == null ? 0 : onColumns.bytes())
                + 4L * accumulators.length
                + 8L * counts.length
                + accumulatorBytes
                + (seen == null ? 0 : seen.bytes());
    }

    void ensure(int groups) {
        counts = supplier == null ? LongArrays.grow(counts, groups) : counts;
        if (onColumns != null) {
            onColumns.ensure(groups);
        }
    }

    private Accumulator accumulator(int group) {
        accumulators = ObjectArrays.grow(accumulators, group + 1);
        Accumulator accumulator = accumulators[group];
        if (accumulator == null) {
            accumulator = requireNonNull(supplier).get();
            accumulators[group] = accumulator;
            accumulatorBytes += ACCUMULATOR_BYTES;
        }
        return accumulator;
    }

    void add(Batch input, int[] groups) {
        long[] weights = aggregate.distinct() ? firstOccurrences(input, groups) : input.weights;
        if (supplier != null) {
            accumulate(input, groups, weights, onColumns == null ? null : onColumns.add(input, groups, weights));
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

    /**
     * Gives the accumulators the rows that are left, or all. Neighbours often have the same group and value, as scans are sorted,
     * and are then added at once.
     */
    private void accumulate(Batch input, int[] groups, long @Nullable [] weights, boolean @Nullable [] left) {
        Value pending = null;
        int group = 0;
        long times = 0;
        for (int row = 0; row < input.size; row++) {
            if (left != null && !left[row]) {
                continue;
            }
            execution.meter.tick();
            Value value = requireNonNull(argument).evaluate(cursor.at(input, row));
            if (value != pending || groups[row] != group) {
                add(group, pending, times);
                times = 0;
            }
            pending = value;
            group = groups[row];
            times = Batch.plus(times, weights == null ? 1 : weights[row]);
        }
        add(group, pending, times);
    }

    private void add(int group, @Nullable Value value, long times) {
        if (times > 0) {
            long grown = accumulator(group).add(value, times);
            accumulatorBytes += grown;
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
        long[] ids = new long[count];
        @Nullable Value[] values = null;
        for (int i = 0; i < count; i++) {
            ids[i] = resultId(from + i);
            if (ids[i] == Ids.NONE) {
                values = values == null ? new Value[count] : values;
                values[i] = result(from + i);
                ids[i] = values[i] == null ? Ids.NONE : Row.NO_ID;
            }
        }
        columns[aggregate.variable().number()] = new Column(ids, values);
    }

    private long resultId(int group) {
        if (supplier == null) {
            return execution.dictionary.hasValueIds() ? ValueIds.ofInteger(counts[group]) : Ids.NONE;
        }
        return onColumns == null || (group < accumulators.length && accumulators[group] != null)
                ? Ids.NONE
                : onColumns.resultId(group);
    }

    private @Nullable Value result(int group) {
        if (supplier == null) {
            return Literals.integer(counts[group]);
        }
        Accumulator own = group < accumulators.length ? accumulators[group] : null;
        Accumulator accumulator = own == null ? supplier.get() : own;
        if (onColumns != null) {
            onColumns.drain(group, accumulator);
        }
        return accumulator.result();
    }
}
