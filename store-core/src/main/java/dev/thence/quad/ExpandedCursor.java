package dev.thence.quad;

import com.google.common.base.Preconditions;
import dev.thence.storage.Cursor;
import dev.thence.term.Ids;

/**
 * Reads the rows of all the triples that hold. A stored triple has its own rows, and any other has one in the unnamed graph. It
 * ends where the columns that {@link #fix} names would change.
 */
final class ExpandedCursor extends Cursor {

    private final Cursor stored;
    private final SortedTriples holding;
    private final QuadOrder order;
    private final long[] triple = new long[3];
    private int fixed;
    private boolean onStoredRow;

    ExpandedCursor(Cursor stored, SortedTriples holding, QuadOrder order) {
        this.stored = stored;
        this.holding = holding;
        this.order = order;
    }

    /** Sets how many leading columns of each seek's target the rows must share. */
    ExpandedCursor fix(int columns) {
        fixed = Math.min(3, columns);
        return this;
    }

    @Override
    public boolean seek(long t0, long t1, long t2, long t3) {
        triple[0] = t0;
        triple[1] = t1;
        triple[2] = t2;
        while (holding.seek(triple, fixed)) {
            int illegal = Ids.isObjectOnly(triple[order.column(0)])
                    ? order.column(0)
                    : Ids.isIri(triple[order.column(1)]) ? -1 : order.column(1);
            if (illegal < 0 && landOnRow(triple[0] == t0 && triple[1] == t1 && triple[2] == t2 ? t3 : 0)) {
                return true;
            }
            int column = illegal < 0 ? 2 : illegal;
            if (column < fixed) {
                break;
            }
            SortedTriples.jump(triple, column, triple[column] + 1);
        }
        return end();
    }

    private boolean landOnRow(long leastGraph) {
        stored.seek(triple[0], triple[1], triple[2], leastGraph);
        onStoredRow = settleStored();
        if (onStoredRow || leastGraph > RuleClosure.DIRECT) {
            return onStoredRow;
        }
        if (leastGraph > 0 && stored.seek(triple[0], triple[1], triple[2], 0) && settleStored()) {
            return false;
        }
        k0 = triple[0];
        k1 = triple[1];
        k2 = triple[2];
        k3 = RuleClosure.DIRECT;
        value = RuleClosure.value(1, true);
        return true;
    }

    /** Moves on to a stored row of the current triple that has not been removed, if there is one. */
    private boolean settleStored() {
        for (; stored.k0 == triple[0] && stored.k1 == triple[1] && stored.k2 == triple[2]; stored.next()) {
            if (stored.value != 0) {
                copy(stored);
                return true;
            }
        }
        return false;
    }

    private boolean end() {
        onStoredRow = false;
        k0 = END;
        return false;
    }

    @Override
    public boolean next() {
        if (onStoredRow && stored.next() && settleStored()) {
            return true;
        }
        return (k0 == END || fixed == 3) ? end() : seek(k0, k1, k2 + 1, 0);
    }

    @Override
    public boolean skipBelow(int bound) {
        return next();
    }

    @Override
    public int ahead(long t0, long t1, long t2, long t3) {
        return 0;
    }

    @Override
    public boolean staysSame(int column) {
        return false;
    }

    @Override
    public void copyAhead(int column, int rows, long[] into, int at) {
        Preconditions.checkArgument(rows == 0, "no rows are ahead");
    }

    @Override
    public void advance(int rows) {
        Preconditions.checkArgument(rows == 0, "no rows are ahead");
    }
}
