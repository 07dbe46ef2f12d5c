package dev.thence.sparql.exec.sort;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last row that a sort still wants. Rows that do not come before it are dropped unsorted. */
final class TopKBound {
    private final Execution execution;
    private final List<Pattern.SortKey> keys;
    private final OrderKey[] terms;
    private final long[] ids;

    TopKBound(Execution execution, List<Pattern.SortKey> keys, Batch rows, int row) {
        this.execution = execution;
        this.keys = keys;
        this.terms = new OrderKey[keys.size()];
        this.ids = new long[keys.size()];
        for (int i = 0; i < terms.length; i++) {
            Column column = rows.column(keys.get(i).variable().number());
            terms[i] = column.orderKey(row, execution.dictionary);
            ids[i] = column.ids[row];
        }
    }

    @Nullable
    Batch before(Batch input, int[] variables) {
        int[] kept = new int[input.size];
        int count = 0;
        long[] first = input.column(keys.get(0).variable().number()).ids;
        int byFirst = 0;
        execution.dictionary.prefetch(first, input.size, true);
        for (int row = 0; row < input.size; row++) {
            byFirst = row > 0 && first[row] == first[row - 1] && first[row] != Row.NO_ID
                    ? byFirst
                    : compare(input, row, 0);
            int comparison = byFirst;
            for (int i = 1; comparison == 0 && i < terms.length; i++) {
                comparison = compare(input, row, i);
            }
            kept[count] = row;
            count += comparison < 0 ? 1 : 0;
        }
        return count == 0 ? null : input.select(kept, count, variables);
    }

    private int compare(Batch input, int row, int key) {
        Column column = input.column(keys.get(key).variable().number());
        if (column.ids[row] == ids[key] && ids[key] != Row.NO_ID) {
            return 0;
        }
        if (Ids.isValue(ids[key]) && Ids.isValue(column.ids[row])) {
            int order = OrderKey.compare(column.ids[row], ids[key]);
            return keys.get(key).descending() ? -order : order;
        }
        OrderKey term = column.orderKey(row, execution.dictionary);
        return keys.get(key).descending() ? terms[key].compareTo(term) : term.compareTo(terms[key]);
    }
}
