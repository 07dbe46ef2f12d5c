package dev.thence.storage;

import java.util.List;

/**
 * Sorted rows with a way to jump. Every read of the store is made of {@link #next} and {@link #seek}.
 *
 * <p>A cursor starts before the first row. After a move that returns false it is past the last row and {@code k0} is
 * {@link #END}; a seek may bring it back.
 */
public abstract class Cursor extends Rows {
    /**
     * Moves to the first row whose key is not below the target, and says whether there is one. The result is that of
     * starting afresh and calling {@code next()} while {@code compareKey(target) < 0}. The target may lie in either
     * direction; the nearer it is, the less the move costs.
     */
    public abstract boolean seek(long t0, long t1, long t2, long t3);

    /**
     * As {@link #next}, from a row, but it may also pass over rows whose values are from 0 to below the bound. It
     * reads one page at most, so that the caller can soon tell when it has left its range.
     */
    public abstract boolean skipBelow(int bound);

    /**
     * From a row: how many of the following rows can be read in bulk. They are rows that {@link #next} would give,
     * whose keys are below the limit. They lie in the current leaf, so there may be fewer than all such rows, or none.
     */
    public abstract int ahead(long t0, long t1, long t2, long t3);

    /** Whether the rows {@link #ahead} are known to equal the current row in a column. The value is column 4. */
    public abstract boolean staysSame(int column);

    /** Copies one column of some of the rows {@link #ahead}, without moving. */
    public abstract void copyAhead(int column, int rows, long[] into, int at);

    /** Does the same as that many calls of {@link #next}, for no more rows than are {@link #ahead}. */
    public abstract void advance(int rows);

    /** The value of the row with exactly this key, or 0. */
    public final long get(long t0, long t1, long t2, long t3) {
        return seek(t0, t1, t2, t3) && compareKey(t0, t1, t2, t3) == 0 ? value : 0;
    }

    /** As {@link #get}, for a cursor that is only ever asked for ascending keys. A key in a gap costs no seek. */
    public final long getOnward(long t0, long t1, long t2, long t3) {
        return compareKey(t0, t1, t2, t3) > 0 ? 0 : get(t0, t1, t2, t3);
    }

    /** Reads tables, given oldest first, as one: where several have a key, the newest one's row is the one seen. */
    public static Cursor over(List<Table> tables) {
        return tables.size() == 1 ? new TableCursor(tables.get(0)) : new LayeredCursor(tables);
    }
}
