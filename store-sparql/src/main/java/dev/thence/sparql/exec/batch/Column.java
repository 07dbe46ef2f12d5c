package dev.thence.sparql.exec.batch;

import static java.util.Objects.requireNonNull;

import dev.thence.dictionary.Dictionary;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The terms of one variable in the rows of a batch. A row has its term's id, {@link Ids#NONE} if it is unbound,
 * or {@link Row#NO_ID} beside a computed value, which is looked up only if something joins or groups on it.
 */
public final class Column {
    static final int MAX_ROWS = 1024;
    public static final Column UNBOUND = new Column(new long[MAX_ROWS]);

    public final long[] ids;
    public final @Nullable Value @Nullable [] values;
    /** Stored terms that an earlier operator had to decode, if it has passed any on. */
    private @Nullable Value @Nullable [] decoded;

    private @Nullable Column resolved;

    public Column(long[] ids) {
        this(ids, null);
    }

    public Column(long[] ids, @Nullable Value @Nullable [] values) {
        this.ids = ids;
        this.values = values;
    }

    /** A column of ids, with the terms of some of them. */
    public static Column decoded(long[] ids, @Nullable Value[] terms) {
        Column column = new Column(ids);
        column.decoded = terms;
        return column;
    }

    /** The stored terms of the first rows, as {@link Dictionary#terms} gives them. */
    public @Nullable Value[] storedTerms(int size, Dictionary dictionary) {
        return decoded == null ? dictionary.terms(ids, size) : decoded;
    }

    /** The first rows of an array, in which null is unbound. */
    public static Column of(@Nullable Value[] values, int size) {
        long[] ids = new long[size];
        for (int row = 0; row < size; row++) {
            ids[row] = values[row] == null ? Ids.NONE : Row.NO_ID;
        }
        return new Column(ids, values);
    }

    public @Nullable Value value(int row, Dictionary dictionary) {
        long id = ids[row];
        return id > Ids.NONE ? dictionary.term(id) : values == null ? null : values[row];
    }

    public OrderKey orderKey(int row, Dictionary dictionary) {
        return Ids.isValue(ids[row]) ? OrderKey.of(ids[row]) : OrderKey.of(value(row, dictionary));
    }

    /** The computed value of a row that has {@link Row#NO_ID}. */
    public Value computed(int row) {
        return requireNonNull(requireNonNull(values)[row]);
    }

    /** The same terms, in which only those that the dictionary lacks have no id. Equal terms then look the same. */
    public Column resolved(int size, Execution execution) {
        if (values == null) {
            return this;
        }
        if (resolved == null) {
            long[] found = Arrays.copyOf(ids, size);
            @Nullable Value[] absent = null;
            for (int row = 0; row < size; row++) {
                if (found[row] == Row.NO_ID
                        && row > 0
                        && values[row] == values[row - 1]
                        && found[row - 1] != Row.NO_ID) {
                    found[row] = found[row - 1];
                } else if (found[row] == Row.NO_ID) {
                    Value term = requireNonNull(Literals.settled(computed(row)));
                    found[row] = execution.storedId(term);
                    if (found[row] == Row.NO_ID) {
                        absent = absent == null ? new Value[size] : absent;
                        absent[row] = term;
                    }
                }
            }
            resolved = new Column(found, absent);
            resolved.resolved = resolved;
        }
        return resolved;
    }

    /**
     * Whether a row has the same stored term as the row before it, as most have in a column that a scan is sorted by.
     */
    public boolean repeats(int row) {
        return row > 0 && ids[row] == ids[row - 1] && ids[row] != Row.NO_ID;
    }

    /** For resolved columns. */
    public boolean sameTerm(int row, Column other, int otherRow) {
        return ids[row] == other.ids[otherRow]
                && (ids[row] != Row.NO_ID || computed(row).equals(other.computed(otherRow)));
    }

    /** The chosen rows. A negative number chooses an unbound one. */
    Column select(int[] rows, int count) {
        long[] chosen = new long[count];
        for (int i = 0; i < count; i++) {
            chosen[i] = rows[i] < 0 ? Ids.NONE : ids[rows[i]];
        }
        Column column = new Column(chosen, select(values, rows, count));
        column.decoded = select(decoded, rows, count);
        return column;
    }

    private static @Nullable Value @Nullable [] select(@Nullable Value @Nullable [] terms, int[] rows, int count) {
        if (terms == null) {
            return null;
        }
        @Nullable Value[] chosen = new Value[count];
        for (int i = 0; i < count; i++) {
            chosen[i] = rows[i] < 0 ? null : terms[rows[i]];
        }
        return chosen;
    }

    /** This column, with the other's term wherever this is unbound. */
    public Column orElse(Column other, int size) {
        long[] merged = Arrays.copyOf(ids, size);
        @Nullable Value[] mergedValues = values == null && other.values == null ? null : new Value[size];
        for (int row = 0; row < size; row++) {
            Column source = ids[row] == Ids.NONE ? other : this;
            merged[row] = source.ids[row];
            if (mergedValues != null && source.values != null) {
                mergedValues[row] = source.values[row];
            }
        }
        return new Column(merged, mergedValues);
    }
}
