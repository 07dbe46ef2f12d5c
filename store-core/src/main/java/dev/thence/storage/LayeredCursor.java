package dev.thence.storage;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over several tables, in which a newer table's row hides an older one's.
 *
 * <p>One table usually holds nearly all the rows. So the cursor remembers a gap in which only the leading table has
 * any, and while it moves within that gap it leaves the others alone.
 */
final class LayeredCursor extends Cursor {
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

    LayeredCursor(List<Table> tables) {
        parts = new TableCursor[tables.size()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = new TableCursor(tables.get(i));
        }
    }

    @Override
    public boolean next() {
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
        if (first == null || second == null || second.compareKey(this) == 0) {
            return next();
        }
        if (first.skipBelow(bound) && first.compareKey(second) < 0) {
            copy(first);
            return true;
        }
        // The lead has left the gap, perhaps by some rows, so all go on from where the gap ends.
        first.seek(second.k0, second.k1, second.k2, second.k3);
        return elect(second.k0, second.k1, second.k2, second.k3);
    }

    @Override
    public boolean seek(long t0, long t1, long t2, long t3) {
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
