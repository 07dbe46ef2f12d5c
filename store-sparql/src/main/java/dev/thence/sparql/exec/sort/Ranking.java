package dev.thence.sparql.exec.sort;

import dev.thence.join.KeyTable;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the terms that one sort key has in some rows. Each distinct term is decoded once, and a value id not at all. They are
 * sorted by their {@linkplain OrderKey#abbreviated abbreviated keys}, and compared in full only where those tie.
 */
final class Ranking {
    private static final int TERM_BYTES = 36;

    private final Execution execution;
    private final KeyTable ids;
    private final IntArrayList termOfId = new IntArrayList();

    // For each term: its id, and its key unless the id holds its value.
    private final LongArrayList termIds = new LongArrayList();
    private final List<@Nullable OrderKey> keys = new ArrayList<>();

    final IntArrayList termOfRow = new IntArrayList();
    private long keyBytes;

    Ranking(Execution execution) {
        this.execution = execution;
        this.ids = new KeyTable(1, execution.denseEnd(), 0);
    }

    long bytes() {
        return ids.bytes() + keyBytes + (long) TERM_BYTES * keys.size() + 6L * termOfRow.size();
    }

    void add(Column column, int size) {
        @Nullable Value[] terms = execution.dictionary.terms(column.ids, size);
        for (int row = 0; row < size; row++) {
            long id = column.ids[row];
            int number = id == Row.NO_ID ? -1 : ids.add(id);
            if (number >= 0 && number < termOfId.size()) {
                termOfRow.add(termOfId.getInt(number));
            } else if (number < 0
                    && row > 0
                    && column.ids[row - 1] == Row.NO_ID
                    && column.computed(row) == column.computed(row - 1)) {
                termOfRow.add(termOfRow.getInt(termOfRow.size() - 1));
            } else {
                if (number >= 0) {
                    termOfId.add(keys.size());
                }
                termOfRow.add(keys.size());
                OrderKey key = Ids.isValue(id)
                        ? null
                        : OrderKey.of(terms[row] == null ? column.value(row, execution.dictionary) : terms[row]);
                termIds.add(id);
                keys.add(key);
                keyBytes += key == null ? 0 : key.bytes();
            }
        }
    }

    /** The rank of each term. Terms that tie have the same. */
    int[] ranks() {
        long[] abbreviated = new long[keys.size()];
        long[] places = new long[keys.size()];
        for (int term = 0; term < places.length; term++) {
            OrderKey key = keys.get(term);
            abbreviated[term] = key == null ? OrderKey.abbreviated(termIds.getLong(term)) : key.abbreviated();
            places[term] = term;
        }
        LongArrays.radixSort(abbreviated, places);
        int[] sorted = new int[places.length];
        Arrays.setAll(sorted, i -> (int) places[i]);
        int[] ranks = new int[sorted.length];
        for (int from = 0, to = 1; from < sorted.length; from = to++) {
            execution.meter.tick();
            while (to < sorted.length && abbreviated[to] == abbreviated[from]) {
                to++;
            }
            IntArrays.stableSort(sorted, from, to, this::compare);
            for (int i = from; i < to; i++) {
                ranks[sorted[i]] = i > from && compare(sorted[i], sorted[i - 1]) == 0 ? ranks[sorted[i - 1]] : i;
            }
        }
        return ranks;
    }

    private int compare(int a, int b) {
        execution.meter.tick();
        OrderKey first = keys.get(a);
        OrderKey second = keys.get(b);
        if (first == null && second == null) {
            return OrderKey.compare(termIds.getLong(a), termIds.getLong(b));
        }
        return (first == null ? OrderKey.of(termIds.getLong(a)) : first)
                .compareTo(second == null ? OrderKey.of(termIds.getLong(b)) : second);
    }
}
