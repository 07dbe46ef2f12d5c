package dev.thence.sparql.exec.sort;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchBuilder;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rows that are sorted in memory. Each distinct term of a key is decoded and ranked once, and the rows are then put in
 * order by a counting sort on the ranks.
 */
final class SortChunk {

    private final List<Pattern.SortKey> keys;
    private final BatchBuilder builder;
    private final List<Ranking> rankings = new ArrayList<>();

    SortChunk(Execution execution, List<Pattern.SortKey> keys, int[] variables) {

        this.keys = keys;
        this.builder = new BatchBuilder(execution.width, variables);
        keys.forEach(key -> rankings.add(new Ranking(execution)));
    }

    int size() {
        return builder.size();
    }

    long bytes() {
        long bytes = builder.bytes() + 8L * size();
        for (Ranking ranking : rankings) {
            bytes += ranking.bytes();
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
        Batch rows = builder.build();
        for (int i = 0; i < keys.size(); i++) {
            int variable = keys.get(i).variable().number();
            Column column = rows.columns[variable];
            rows.columns[variable] = column == null ? null : rankings.get(i).withTerms(column);
        }
        return rows;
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
