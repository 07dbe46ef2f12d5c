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
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the terms that one sort key has in some rows. Each distinct term is decoded once, and a value id not at all. They are
 * sorted by their {@linkplain OrderKey#abbreviated abbreviated keys}, and compared in full only where those tie.
 */
final class Ranking {
    private static final int TERM_BYTES = 56;

    /** What a decoded term takes besides its text, which it shares with its key. */
    private static final int DECODED_BYTES = 32;

    private final Execution execution;
    private final KeyTable ids;
    private final IntArrayList termOfId = new IntArrayList();

    // For each term: its id and, unless the id holds its value, its key and the term itself.
    private final LongArrayList termIds = new LongArrayList();
    private final List<@Nullable OrderKey> keys = new ArrayList<>();
    private final List<@Nullable Value> terms = new ArrayList<>();

    private final LongArrayList abbreviatedKeys = new LongArrayList();
    private final LongArrayList continuedKeys = new LongArrayList();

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
        @Nullable Value[] decoded = execution.dictionary.terms(column.ids, size);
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
                Value term = Ids.isValue(id) || decoded[row] != null
                        ? decoded[row]
                        : column.value(row, execution.dictionary);
                OrderKey key = Ids.isValue(id) ? null : OrderKey.of(term);
                termIds.add(id);
                keys.add(key);
                terms.add(term);
                abbreviatedKeys.add(key == null ? OrderKey.abbreviated(id) : key.abbreviated());
                continuedKeys.add(key == null ? 0 : key.continued());
                keyBytes += key == null ? 0 : key.bytes() + DECODED_BYTES;
            }
        }
    }

    /** The key's column for all the rows, with the terms that have been decoded, so that the output need not do it again. */
    Column withTerms(Column column) {
        if (keyBytes == 0 || column.values != null) {
            return column;
        }
        @Nullable Value[] decoded = new Value[termOfRow.size()];
        for (int row = 0; row < decoded.length; row++) {
            decoded[row] = terms.get(termOfRow.getInt(row));
        }
        return Column.decoded(column.ids, decoded);
    }

    /** The rank of each term. Terms that tie have the same. */
    int[] ranks() {
        long[] abbreviated = abbreviatedKeys.toLongArray();
        long[] places = LongStream.range(0, keys.size()).toArray();
        LongArrays.radixSort(abbreviated, places);
        int[] sorted = new int[places.length];
        Arrays.setAll(sorted, i -> (int) places[i]);
        int[] ranks = new int[sorted.length];
        for (int from = 0, to = 1; from < sorted.length; from = to++) {
            execution.meter.tick();
            while (to < sorted.length && abbreviated[to] == abbreviated[from]) {
                to++;
            }
            if (to - from > 1) {
                IntArrays.stableSort(sorted, from, to, this::compare);
            }
            for (int i = from; i < to; i++) {
                ranks[sorted[i]] = i > from && compare(sorted[i], sorted[i - 1]) == 0 ? ranks[sorted[i - 1]] : i;
            }
        }
        return ranks;
    }

    /** For terms whose abbreviated keys are the same. */
    private int compare(int a, int b) {
        int order = Long.compare(continuedKeys.getLong(a), continuedKeys.getLong(b));
        if (order != 0) {
            return order;
        }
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
