package dev.thence.sparql.exec.sort;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.spill.BatchSpool;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.sparql.expr.Row;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Merges the sorted chunks that a sort has spilled. */
final class ChunkMerge implements Supplier<@Nullable Batch> {
    private final Execution execution;
    private final List<Pattern.SortKey> keys;
    private final int[] variables;
    private final PriorityQueue<Reader> readers = new PriorityQueue<>(this::compare);

    /** A position in one chunk. A key is decoded only if it is compared, and again only when its id changes. */
    private final class Reader {
        final BatchSpool run;
        final int number;
        final long[] ids = new long[keys.size()];
        final @Nullable OrderKey[] terms = new OrderKey[keys.size()];
        Batch batch = execution.emptyRow;
        int nextBatch;
        int row;

        Reader(BatchSpool run, int number) {
            this.run = run;
            this.number = number;
        }

        boolean advance() {
            if (++row == batch.size) {
                if (nextBatch == run.batches()) {
                    return false;
                }
                batch = run.get(nextBatch++);
                row = 0;
            }
            for (int key = 0; key < ids.length; key++) {
                long id = column(key).ids[row];
                terms[key] = id == ids[key] && id != Row.NO_ID ? terms[key] : null;
                ids[key] = id;
            }
            return true;
        }

        Column column(int key) {
            return batch.column(keys.get(key).variable().number());
        }

        OrderKey term(int key) {
            OrderKey term =
                    terms[key] != null ? terms[key] : OrderKey.of(column(key).value(row, execution.dictionary));
            terms[key] = term;
            return term;
        }
    }

    ChunkMerge(Execution execution, List<Pattern.SortKey> keys, int[] variables, List<BatchSpool> chunks) {
        this.execution = execution;
        this.keys = keys;
        this.variables = variables;
        for (int number = 0; number < chunks.size(); number++) {
            Reader reader = new Reader(chunks.get(number), number);
            if (reader.advance()) {
                readers.add(reader);
            }
        }
    }

    private int compare(Reader a, Reader b) {
        for (int key = 0; key < keys.size(); key++) {
            if (a.ids[key] != b.ids[key] || a.ids[key] == Row.NO_ID) {
                int comparison = keys.get(key).descending()
                        ? b.term(key).compareTo(a.term(key))
                        : a.term(key).compareTo(b.term(key));
                if (comparison != 0) {
                    return comparison;
                }
            }
        }
        return Integer.compare(a.number, b.number);
    }

    /** Takes rows from the chunk with the least key for as long as that stays the least. */
    @Override
    public @Nullable Batch get() {
        if (readers.isEmpty()) {
            return null;
        }
        long[][] ids = new long[variables.length][execution.batchRows];
        @Nullable Value[] @Nullable [] values = new Value[variables.length][];
        long[] weights = new long[execution.batchRows];
        int size = 0;
        Reader least = null;
        for (; size < weights.length && (least != null || !readers.isEmpty()); size++) {
            least = least == null ? readers.remove() : least;
            for (int i = 0; i < variables.length; i++) {
                Column column = least.batch.column(variables[i]);
                ids[i][size] = column.ids[least.row];
                if (ids[i][size] == Row.NO_ID) {
                    values[i] = values[i] == null ? new Value[weights.length] : values[i];
                    requireNonNull(values[i])[size] = column.computed(least.row);
                }
            }
            weights[size] = least.batch.weight(least.row);
            if (!least.advance()) {
                least = null;
            } else if (size + 1 == weights.length || (!readers.isEmpty() && compare(least, readers.element()) > 0)) {
                readers.add(least);
                least = null;
            }
        }
        @Nullable Column[] columns = new Column[execution.width];
        for (int i = 0; i < variables.length; i++) {
            columns[variables[i]] = new Column(ids[i], values[i]);
        }
        return new Batch(size, columns, weights);
    }
}
