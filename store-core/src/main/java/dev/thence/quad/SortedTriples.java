package dev.thence.quad;

import dev.thence.storage.Cursor;
import dev.thence.storage.Rows;
import java.util.Arrays;

/** A set of triples in the order of one index. Unlike a {@link Cursor} it has no position, and need not be stored. */
@FunctionalInterface
interface SortedTriples {

    /**
     * Replaces a key with the least triple that is not below it and shares its first columns, and says whether there is one. If there
     * is none, the other columns may have any values.
     */
    boolean seek(long[] key, int fixed);

    /** The legal triples of a cursor's rows. */
    static SortedTriples of(Cursor row) {
        return (key, fixed) -> {
            for (boolean more = row.seek(key[0], key[1], key[2], 0); more; more = row.next()) {
                for (int column = 0; column < fixed; column++) {
                    if (row.key(column) != key[column]) {
                        return false;
                    }
                }
                if (SupportCounts.level(row.value) > 0) {
                    key[0] = row.k0;
                    key[1] = row.k1;
                    key[2] = row.k2;
                    return true;
                }
            }
            return false;
        };
    }

    /** Those of some triples that have one of some predicates, which are given in ascending order. */
    static SortedTriples withPredicates(SortedTriples all, QuadOrder order, long... predicates) {
        int column = order.column(1);
        return (key, fixed) -> {
            while ((column >= fixed || Arrays.binarySearch(predicates, key[column]) >= 0) && all.seek(key, fixed)) {
                int next = TermGroups.ceiling(predicates, 0, key[column]);
                if (next < predicates.length && predicates[next] == key[column]) {
                    return true;
                }
                jump(key, column, next < predicates.length ? predicates[next] : Rows.END - 1);
            }
            return false;
        };
    }

    /** Makes a key the least with its earlier columns and a value in one. */
    static void jump(long[] key, int column, long value) {
        key[column] = value;
        Arrays.fill(key, column + 1, key.length, 0);
    }
}
