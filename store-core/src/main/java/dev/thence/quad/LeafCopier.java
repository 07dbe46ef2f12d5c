package dev.thence.quad;

import dev.thence.storage.Block;
import dev.thence.storage.Cursor;
import org.jspecify.annotations.Nullable;

/** Copies quads out of a leaf a column at a time, and leaves out those that a regime does not see. */
final class LeafCopier {
    /** For each row that is being copied, 1 if the regime sees it and otherwise 0. */
    private long[] seen = {};

    /**
     * Copies some of the rows that are {@link Cursor#ahead} into the arrays of the places that have one, and moves the
     * cursor past them.
     *
     * @param level the lowest level that is seen, which the cursor's current row must have
     * @return the number of rows that were seen
     */
    int copy(Cursor cursor, int rows, QuadOrder order, int level, long[] @Nullable [] places, int at) {
        for (int place = 0; place < 4; place++) {
            long[] into = places[place];
            if (into != null) {
                cursor.copyAhead(order.column(place), rows, into, at);
            }
        }
        if (cursor.staysSame(Block.VALUE)) {
            cursor.advance(rows);
            return rows;
        }
        markSeen(cursor, rows, level);
        // From an unseen last row, a scan would pass over the same triple in other graphs, as if it had been given.
        int passed = rows - 1 + (int) seen[rows - 1];
        if (passed > 0) {
            cursor.advance(passed);
        }
        return dropUnseen(places, at, rows);
    }

    private void markSeen(Cursor cursor, int rows, int level) {
        long[] marks = seen.length < rows ? new long[2 * rows] : seen;
        seen = marks;
        cursor.copyAhead(Block.VALUE, rows, marks, 0);
        for (int row = 0; row < rows; row++) {
            marks[row] = SupportCounts.level(marks[row]) >= level ? 1 : 0;
        }
    }

    private int dropUnseen(long[] @Nullable [] places, int at, int rows) {
        long[] marks = seen;
        int kept = 0;
        for (int row = 0; row < rows; row++) {
            kept += (int) marks[row];
        }
        for (int place = 0; place < 4 && kept < rows; place++) {
            long[] column = places[place];
            if (column != null) {
                for (int row = 0, write = at; row < rows; row++) {
                    column[write] = column[at + row];
                    write += (int) marks[row];
                }
            }
        }
        return kept;
    }
}
