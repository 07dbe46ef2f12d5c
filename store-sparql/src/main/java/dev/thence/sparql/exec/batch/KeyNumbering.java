package dev.thence.sparql.exec.batch;

import dev.thence.join.KeyTable;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the distinct combinations of some variables' terms, from 0. A term that the dictionary lacks gets an id that
 * holds only here, so that its memory is let go with the table's.
 */
public final class KeyNumbering {
    /** It stands for any term that has not been added, and the ids of those that have follow it. */
    private static final long UNKNOWN = Ids.FIRST_LOCAL;

    private static final int ENTRY_BYTES = 32;

    private final Execution execution;
    private final int[] variables;
    private final KeyTable table;
    private final Object2LongOpenHashMap<Value> localIds = new Object2LongOpenHashMap<>(0);
    private final List<Value> locals = new ArrayList<>();
    private long localBytes;

    public KeyNumbering(Execution execution, int[] variables, double expected) {
        this.execution = execution;
        this.variables = variables;
        this.table = new KeyTable(
                Math.max(1, variables.length),
                execution.denseEnd(),
                variables.length == 0
                        ? 0
                        : (long) Math.min(expected, execution.tuning.operatorBytes() / 64.0 / variables.length));
        localIds.defaultReturnValue(UNKNOWN);
    }

    public int size() {
        return table.size();
    }

    /** Whether its hash table has outgrown the processor's cache. */
    public boolean exceedsCache() {
        return table.hashed() > execution.tuning.cachedKeys();
    }

    public long bytes() {
        return table.bytes() + localBytes;
    }

    /** The number of each row's key, which is a new one if the key is new. */
    public int[] add(Batch batch) {
        int[] numbers = new int[batch.size];
        table.add(ids(batch, true), variables.length == 0 ? 1 : batch.size, numbers);
        return numbers;
    }

    /** The number of each row's key, or {@link KeyTable#ABSENT}. */
    public int[] find(Batch batch) {
        int[] numbers = new int[batch.size];
        table.find(ids(batch, false), batch.size, numbers);
        return numbers;
    }

    /** For a table of one variable, the number of the key in which it is unbound. */
    public int unbound() {
        return table.find(Ids.NONE);
    }

    /** The rows' keys as ids, by variable. */
    public long[][] ids(Batch batch, boolean adding) {
        long[][] ids = new long[Math.max(1, variables.length)][];
        ids[0] = Column.UNBOUND.ids;
        for (int i = 0; i < variables.length; i++) {
            Column column = batch.resolved(variables[i], execution);
            ids[i] = column.values == null ? column.ids : column.ids.clone();
            for (int row = 0; column.values != null && row < batch.size; row++) {
                if (ids[i][row] == Row.NO_ID) {
                    ids[i][row] = localId(column.computed(row), adding);
                }
            }
        }
        return ids;
    }

    private long localId(Value term, boolean adding) {
        long id = localIds.getLong(term);
        if (id == UNKNOWN && adding) {
            locals.add(term);
            id = UNKNOWN + 4L * locals.size();
            localIds.put(term, id);
            localBytes += ENTRY_BYTES + Literals.bytes(term);
        }
        return id;
    }

    /** Writes a range of the keys into the columns of their variables. */
    public void copy(int from, int count, @Nullable Column[] columns) {
        for (int i = 0; i < variables.length; i++) {
            long[] ids = new long[count];
            @Nullable Value[] values = locals.isEmpty() ? null : new Value[count];
            for (int row = 0; row < count; row++) {
                ids[row] = table.key(from + row, i);
                if (values != null && ids[row] > UNKNOWN && !Ids.isValue(ids[row])) {
                    values[row] = locals.get((int) ((ids[row] - UNKNOWN) / 4) - 1);
                    ids[row] = Row.NO_ID;
                }
            }
            columns[variables[i]] = new Column(ids, values);
        }
    }
}
