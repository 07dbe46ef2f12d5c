package dev.thence.reason.rules.facts;

import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.storage.RowBatch;
import dev.thence.storage.sort.RowSpool;
import java.util.Arrays;

/**
 * Some facts, in columns, so that a rule is applied to many at once. They are all of the RDFS closure, or all direct
 * facts, or all paths. It starts small, and grows each time that it is filled.
 */
public final class FactBatch {
    private static final int MOST = 4096;

    public long[] subjects = {};
    public long[] predicates = {};
    public long[] objects = {};
    public long[] ranks = {};
    public boolean paths;
    public int size;

    void clear(boolean forPaths) {
        if (isFull() && size < MOST) {
            allocate(Math.min(MOST, Math.max(8, 8 * size)));
        }
        paths = forPaths;
        size = 0;
    }

    private void allocate(int capacity) {
        subjects = new long[capacity];
        predicates = new long[capacity];
        objects = new long[capacity];
        ranks = new long[capacity];
    }

    boolean isFull() {
        return size == subjects.length;
    }

    public boolean isOfRdfs() {
        return ranks[0] == 0;
    }

    long highestRank() {
        long highest = 0;
        for (int row = 0; !isOfRdfs() && row < size; row++) {
            highest = Math.max(highest, ranks[row]);
        }
        return highest;
    }

    void add(long s, long p, long o, long rank) {
        subjects[size] = s;
        predicates[size] = p;
        objects[size] = o;
        ranks[size++] = rank;
    }

    /** Takes the next matches in the RDFS closure. If it is then not full, none is left. */
    void fill(Scan scan) {
        clear(false);
        size = scan.fill(new long[][] {subjects, predicates, objects, null}, 0, subjects.length);
        Arrays.fill(ranks, 0, size, 0);
    }

    /** Gives all the facts of one kind in a spool, as many at a time as it takes. */
    public void fill(FactSpool facts, long kind, Runnable whenReady) {
        RowSpool spool = facts.ofKind(kind);
        if (spool.size() > subjects.length && subjects.length < MOST) {
            allocate((int) Math.min(spool.size(), MOST));
        }
        paths = kind == RuleClosure.PATH;
        size = 0;
        spool.rows().forEachBatch(rows -> {
            if (size + rows.rows() > subjects.length) {
                whenReady.run();
                size = 0;
            }
            append(rows.cells, rows.end);
        });
        if (size > 0) {
            whenReady.run();
        }
    }

    private void append(long[] cells, int end) {
        for (int at = 0; at < end; at += RowBatch.WIDTH) {
            add(
                    cells[at + FactRows.SUBJECT],
                    cells[at + FactRows.PREDICATE],
                    cells[at + FactRows.OBJECT],
                    RuleClosure.rank(cells[at + RowBatch.VALUE]));
        }
    }

    /** The end of the stretch of equal ids that starts at a row of a column. */
    public static int runEnd(long[] column, int from, int to) {
        int end = from + 1;
        while (end < to && column[end] == column[from]) {
            end++;
        }
        return end;
    }
}
