package dev.thence.sparql.exec.batch;

import dev.thence.sparql.expr.Literals;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Gathers batches into one of any size, for the operators that keep rows. */
public final class BatchBuilder {
    private final int width;
    private final int[] variables;
    private final long[][] ids;
    private final @Nullable Value[] @Nullable [] values;
    private long @Nullable [] weights;
    private int size;
    private int capacity;
    private long valueBytes;

    public BatchBuilder(int width, int[] variables) {
        this.width = width;
        this.variables = variables;
        this.ids = new long[variables.length][];
        this.values = new Value[variables.length][];
        Arrays.fill(ids, new long[0]);
    }

    public int size() {
        return size;
    }

    public long bytes() {
        return 8L * capacity * (variables.length + (weights == null ? 0 : 1)) + valueBytes;
    }

    public void add(Batch batch) {
        if (size + batch.size > capacity) {
            grow(Math.max(size + batch.size, capacity + capacity / 2));
        }
        for (int i = 0; i < variables.length; i++) {
            Column column = batch.columns[variables[i]];
            if (column != null) {
                System.arraycopy(column.ids, 0, ids[i], size, batch.size);
                addValues(i, column, batch.size);
            }
        }
        if (weights == null && batch.weights != null) {
            weights = new long[capacity];
            Arrays.fill(weights, 0, size, 1);
        }
        for (int row = 0; weights != null && row < batch.size; row++) {
            weights[size + row] = batch.weight(row);
        }
        size += batch.size;
    }

    private void addValues(int index, Column column, int rows) {
        if (column.values != null) {
            @Nullable Value[] kept = values[index] == null ? new Value[capacity] : values[index];
            values[index] = kept;
            for (int row = 0; row < rows; row++) {
                kept[size + row] = column.values[row];
                valueBytes += 4 + Literals.bytes(column.values[row]);
            }
        }
    }

    private void grow(int rows) {
        capacity = rows;
        for (int i = 0; i < variables.length; i++) {
            ids[i] = Arrays.copyOf(ids[i], rows);
            values[i] = values[i] == null ? null : Arrays.copyOf(values[i], rows);
        }
        weights = weights == null ? null : Arrays.copyOf(weights, rows);
    }

    public Batch build() {
        @Nullable Column[] columns = new Column[width];
        for (int i = 0; i < variables.length; i++) {
            columns[variables[i]] = new Column(ids[i], values[i]);
        }
        return new Batch(size, columns, weights);
    }
}
