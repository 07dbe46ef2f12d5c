package dev.thence.storage;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over several tables, in which a newer table's row hides an older one's.
 *
 * <p>One table usually holds nearly all the rows. So the cursor remembers a gap in which only the leading table has
 * any, and while it moves within that gap it leaves the others alone.
 */
final class LayeredCursor extends Cursor {
    /** A stretch of so many tombstones is worth a place among the {@link RemovedRanges}. */
    private static final int LONG_STRETCH = 512;

    private final TableCursor[] parts;
    /** The part that is on the current row. Null until the first move. */
    private @Nullable TableCursor lead;
    /** The end of the gap: the other part that is on the least key. */
    private @Nullable TableCursor runnerUp;
    // The start of the gap: no other part has a row from this key up to its own position.
    private long from0;
    private long from1;
    private long from2;
    private long from3;

    // The stretch of tombstones that is being passed: its first key, its length so far, and its newest part.
    private long[] stretchStart = {};
    private int stretchRows;
    private int stretchTop;

    LayeredCursor(List<Table> tables) {
        parts = new TableCursor[tables.size()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = new TableCursor(tables.get(i));
        }
    }

    @Override
    public boolean next() {
        stretchRows = 0;
        return step();
    }

    private boolean step() {
        TableCursor first = lead;
        TableCursor second = runnerUp;
        if (first == null || second == null) {
            return seek(0, 0, 0, 0);
        }
        if (first.next() && first.compareKey(second) < 0) {
            copy(first);
            return true;
        }
        for (TableCursor part : parts) {
            if (part.compareKey(this) == 0) {
                part.next();
            }
        }
        return elect(k0, k1, k2, k3 + 1);
    }

    @Override
    public boolean skipBelow(int bound) {
        TableCursor first = lead;
        TableCursor second = runnerUp;
        if (first == null || second == null) {
            return next();
        }
        if (second.compareKey(this) == 0) {
            return value == 0 ? skipTombstones() : next();
        }
        stretchRows = 0;
        if (first.skipBelow(bound) && first.compareKey(second) < 0) {
            copy(first);
            return true;
        }
        // The lead has left the gap, perhaps by some rows, so all go on from where the gap ends.
        first.seek(second.k0, second.k1, second.k2, second.k3);
        return elect(second.k0, second.k1, second.k2, second.k3);
    }

    /** From a tombstone that hides an older row: jumps over a range that is known, or else passes some one by one. */
    private boolean skipTombstones() {
        long[] key = {k0, k1, k2, k3};
        for (int top = parts.length - 1; top > 0; top--) {
            long[] last = parts[top].table.removed.endAround(key, parts, top);
            if (last != null) {
                return jump(top, last);
            }
        }
        int top = Arrays.asList(parts).indexOf(lead);
        if (stretchRows == 0 || top > stretchTop) {
            stretchStart = key;
            stretchRows = 0;
            stretchTop = top;
        }
        boolean more = true;
        boolean goesOn = true;
        // The caller's range may end soon, so a stretch is passed in steps that start small.
        for (int left = Math.min(stretchRows + 1, Block.ROWS * Block.ROWS / 2); left > 0 && goesOn; left--) {
            key[0] = k0;
            key[1] = k1;
            key[2] = k2;
            key[3] = k3;
            stretchRows++;
            more = step();
            goesOn = more && value == 0 && Arrays.asList(parts).indexOf(lead) <= stretchTop;
        }
        if (stretchRows >= LONG_STRETCH) {
            Table newest = parts[stretchTop].table;
            newest.removed = newest.removed.with(stretchStart, key.clone(), parts, stretchTop);
        }
        stretchRows = goesOn ? Math.min(stretchRows, Integer.MAX_VALUE / 2) : 0;
        return more;
    }

    /** Moves past the last key of a part's removed range, or to a newer part's next row if that comes sooner. */
    private boolean jump(int top, long[] last) {
        long[] target = {last[0], last[1], last[2], last[3] + 1};
        for (int part = top + 1; part < parts.length; part++) {
            TableCursor newer = parts[part];
            if (newer.compareKey(this) == 0) {
                newer.next();
            }
            if (newer.compareKey(target[0], target[1], target[2], target[3]) < 0) {
                target = new long[] {newer.k0, newer.k1, newer.k2, newer.k3};
            }
        }
        return seek(target[0], target[1], target[2], target[3]);
    }

    @Override
    public boolean seek(long t0, long t1, long t2, long t3) {
        stretchRows = 0;
        TableCursor first = lead;
        TableCursor second = runnerUp;
        boolean onward = first != null
                && (t0 != from0 ? t0 > from0 : t1 != from1 ? t1 > from1 : t2 != from2 ? t2 > from2 : t3 >= from3);
        if (onward && first != null && second != null && first.seek(t0, t1, t2, t3) && first.compareKey(second) < 0) {
            copy(first);
            return true;
        }

        for (TableCursor part : parts) {
            if (!onward || part.compareKey(t0, t1, t2, t3) < 0) {
                part.seek(t0, t1, t2, t3);
            }
        }
        return elect(t0, t1, t2, t3);
    }

    @Override
    public int ahead(long t0, long t1, long t2, long t3) {
        TableCursor first = requireNonNull(lead);
        TableCursor second = requireNonNull(runnerUp);
        return second.compareKey(t0, t1, t2, t3) < 0
                ? first.ahead(second.k0, second.k1, second.k2, second.k3)
                : first.ahead(t0, t1, t2, t3);
    }

    @Override
    public boolean staysSame(int column) {
        return requireNonNull(lead).staysSame(column);
    }

    @Override
    public void copyAhead(int column, int rows, long[] into, int at) {
        requireNonNull(lead).copyAhead(column, rows, into, at);
    }

    @Override
    public void advance(int rows) {
        stretchRows = 0;
        TableCursor first = requireNonNull(lead);
        first.advance(rows);
        copy(first);
    }

    /** Finds the lead and the runner-up, given that every part is on its first row not below the key. */
    private boolean elect(long t0, long t1, long t2, long t3) {
        from0 = t0;
        from1 = t1;
        from2 = t2;
        from3 = t3;
        TableCursor first = null;
        TableCursor second = null;
        for (int i = parts.length - 1; i >= 0; i--) {
            TableCursor part = parts[i];
            if (first == null || part.compareKey(first) < 0) {
                second = first;
                first = part;
            } else if (second == null || part.compareKey(second) < 0) {
                second = part;
            }
        }
        lead = first;
        runnerUp = second;
        if (first == null) {
            k0 = END;
        } else {
            copy(first);
        }
        return k0 != END;
    }
}
