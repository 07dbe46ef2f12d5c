package dev.thence.sparql.exec.batch;

import dev.thence.sparql.budget.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Some rows, as a column for each variable by its number. A batch is never changed once it has been handed on, so
 * batches share the columns that they have in common.
 */
public final class Batch {
    public final int size;

    /** Null for a variable that is unbound in every row, or that nothing further on reads. */
    public final @Nullable Column[] columns;

    /** How many times each row occurs. Null is once each. */
    public final long @Nullable [] weights;

    public Batch(int size, @Nullable Column[] columns, long @Nullable [] weights) {
        this.size = size;
        this.columns = columns;
        this.weights = weights;
    }

    public Column column(int variable) {
        Column column = columns[variable];
        return column == null ? Column.UNBOUND : column;
    }

    public Column resolved(int variable, Execution execution) {
        return column(variable).resolved(size, execution);
    }

    public long weight(int row) {
        return weights == null ? 1 : weights[row];
    }

    static long times(long weight, long other) {
        if (Math.multiplyHigh(weight, other) != 0 || weight * other < 0) {
            throw tooMany();
        }
        return weight * other;
    }

    public static long plus(long weight, long other) {
        if (weight + other < 0) {
            throw tooMany();
        }
        return weight + other;
    }

    private static RuntimeException tooMany() {
        return new Budget.TooLargeException(
                "the query has more than " + Long.MAX_VALUE + " solutions, which is the most that can be counted");
    }

    public Batch with(int variable, Column column) {
        @Nullable Column[] more = columns.clone();
        more[variable] = column;
        return new Batch(size, more, weights);
    }

    public Batch weighted(long @Nullable [] others) {
        return new Batch(size, columns, others);
    }

    /** The chosen rows, with only some of the variables. */
    public Batch select(int[] rows, int count, int[] variables) {
        boolean all = count == size;
        for (int i = 0; all && i < count; i++) {
            all = rows[i] == i;
        }
        @Nullable Column[] chosen = new Column[columns.length];
        for (int variable : variables) {
            Column column = columns[variable];
            chosen[variable] = all || column == null ? column : column.select(rows, count);
        }
        if (all || weights == null) {
            return new Batch(count, chosen, weights);
        }
        long[] chosenWeights = new long[count];
        for (int i = 0; i < count; i++) {
            chosenWeights[i] = rows[i] < 0 ? 1 : weights[rows[i]];
        }
        return new Batch(count, chosen, chosenWeights);
    }

    /**
     * Merges each chosen row with the chosen row of another batch, which agrees with it, or with none if that is
     * negative.
     */
    public Batch join(int[] rows, Batch other, int[] otherRows, int count, int[] variables) {
        Batch left = select(rows, count, variables);
        Batch right = other.select(otherRows, count, variables);
        for (int variable : variables) {
            Column own = left.columns[variable];
            Column added = right.columns[variable];
            left.columns[variable] = added == null ? own : own == null ? added : own.orElse(added, count);
        }
        return right.weights == null ? left : left.multiplied(right.weights);
    }

    public Batch multiplied(long[] factors) {
        if (weights == null) {
            return weighted(factors);
        }
        long[] products = new long[size];
        for (int row = 0; row < size; row++) {
            products[row] = times(weights[row], factors[row]);
        }
        return weighted(products);
    }

    public static int[] range(int from, int count) {
        int[] rows = new int[count];
        for (int i = 0; i < count; i++) {
            rows[i] = from + i;
        }
        return rows;
    }
}
