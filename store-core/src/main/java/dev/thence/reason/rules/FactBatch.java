package dev.thence.reason.rules;

import dev.thence.quad.Closure;
import dev.thence.quad.Scan;
import dev.thence.storage.Rows;
import java.util.Arrays;

/**
 * Some facts, in columns, so that a rule is applied to many at once. They are all of the RDFS closure, or all edges, or all paths.
 * It starts small, and grows each time that it is filled.
 */
final class FactBatch {
    private static final int MOST = 4096;

    long[] subjects = {};
    long[] predicates = {};
    long[] objects = {};
    long[] ranks = {};
    boolean paths;
    int size;

    void clear(boolean forPaths) {
        if (isFull() && size < MOST) {
            int capacity = Math.max(8, 8 * size);
            subjects = new long[capacity];
            predicates = new long[capacity];
            objects = new long[capacity];
            ranks = new long[capacity];
        }
        paths = forPaths;
        size = 0;
    }

    boolean isFull() {
        return size == subjects.length;
    }

    boolean isOfRdfs() {
        return ranks[0] == 0;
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

    /** The same for the rows of one kind in a {@link FactSpool}. */
    void fill(Rows row, long kind) {
        clear(kind == Closure.PATH);
        while (!isFull() && row.next()) {
            add(row.k2, row.k0, row.k1, Closure.rank(row.value));
        }
    }

    /** Where the run of equal ids ends that starts at a row of a column. */
    static int runEnd(long[] column, int from, int to) {
        int end = from + 1;
        while (end < to && column[end] == column[from]) {
            end++;
        }
        return end;
    }
}
