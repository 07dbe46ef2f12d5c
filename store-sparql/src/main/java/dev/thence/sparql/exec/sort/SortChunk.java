package dev.thence.sparql.exec.sort;

import dev.thence.join.KeyTable;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchBuilder;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.sparql.expr.Row;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rows that are sorted in memory. Each distinct term of a key is decoded and ranked once, and the rows are then put in
 * order by a counting sort on the ranks.
 */
final class SortChunk {
    private final Execution execution;
    private final List<Pattern.SortKey> keys;
    private final BatchBuilder builder;
    private final List<Ranking> rankings = new ArrayList<>();

    /** The terms of one key. */
    private final class Ranking {
        final KeyTable ids = new KeyTable(1, execution.denseEnd(), 0);
        final IntArrayList termOfId = new IntArrayList();
        final List<OrderKey> terms = new ArrayList<>();
        final IntArrayList termOfRow = new IntArrayList();
        long termBytes;

        void add(Column column, int size) {
            for (int row = 0; row < size; row++) {
                int number = column.ids[row] == Row.NO_ID ? -1 : ids.add(column.ids[row]);
                if (number >= 0 && number < termOfId.size()) {
                    termOfRow.add(termOfId.getInt(number));
                } else if (number < 0
                        && row > 0
                        && column.ids[row - 1] == Row.NO_ID
                        && column.computed(row) == column.computed(row - 1)) {
                    termOfRow.add(termOfRow.getInt(termOfRow.size() - 1));
                } else {
                    if (number >= 0) {
                        termOfId.add(terms.size());
                    }
                    termOfRow.add(terms.size());
                    terms.add(OrderKey.of(column.value(row, execution.dictionary)));
                    termBytes += 20 + terms.get(terms.size() - 1).bytes();
                }
            }
        }

        /** Terms that tie have the same rank. */
        int[] ranks() {
            int[] sorted = Batch.range(0, terms.size());
            IntArrays.stableSort(sorted, (a, b) -> {
                execution.meter.tick();
                return terms.get(a).compareTo(terms.get(b));
            });
            int[] ranks = new int[sorted.length];
            for (int i = 1; i < sorted.length; i++) {
                ranks[sorted[i]] =
                        terms.get(sorted[i]).compareTo(terms.get(sorted[i - 1])) == 0 ? ranks[sorted[i - 1]] : i;
            }
            return ranks;
        }
    }

    SortChunk(Execution execution, List<Pattern.SortKey> keys, int[] variables) {
        this.execution = execution;
        this.keys = keys;
        this.builder = new BatchBuilder(execution.width, variables);
        keys.forEach(key -> rankings.add(new Ranking()));
    }

    int size() {
        return builder.size();
    }

    long bytes() {
        long bytes = builder.bytes() + 8L * size();
        for (Ranking ranking : rankings) {
            bytes += ranking.ids.bytes() + ranking.termBytes + 6L * size();
        }
        return bytes;
    }

    void add(Batch batch) {
        builder.add(batch);
        for (int i = 0; i < keys.size(); i++) {
            rankings.get(i).add(batch.column(keys.get(i).variable().number()), batch.size);
        }
    }

    Batch rows() {
        return builder.build();
    }

    /** The numbers of the rows, in order. Rows that tie stay as they came. */
    int[] order() {
        int[] order = Batch.range(0, size());
        for (int i = keys.size() - 1; i >= 0; i--) {
            int[] ranks = rankings.get(i).ranks();
            if (keys.get(i).descending()) {
                Arrays.setAll(ranks, term -> ranks.length - 1 - ranks[term]);
            }
            int[] terms = rankings.get(i).termOfRow.elements();
            int[] starts = new int[ranks.length + 1];
            for (int row = 0; row < order.length; row++) {
                starts[ranks[terms[row]] + 1]++;
            }

            for (int rank = 1; rank < starts.length; rank++) {
                starts[rank] += starts[rank - 1];
            }
            int[] sorted = new int[order.length];
            for (int row : order) {
                sorted[starts[ranks[terms[row]]]++] = row;
            }
            order = sorted;
        }
        return order;
    }
}
