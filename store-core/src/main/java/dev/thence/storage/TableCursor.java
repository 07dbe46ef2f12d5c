package dev.thence.storage;

import org.jspecify.annotations.Nullable;

/** A cursor over one table. A seek looks in the current leaf, then in the current page, and only then from the top. */
public final class TableCursor extends Cursor {
    private static final long[] NO_LEAF = new long[0];

    private final Table table;
    private Table.@Nullable Page page;
    private int pageIndex;
    private long[] leaf = NO_LEAF;
    private int leafIndex;
    /** Zero before the first row and past the last. */
    private int leafRows;

    private int row = -1;

    public TableCursor(Table table) {
        this.table = table;
    }

    @Override
    public boolean next() {
        if (row + 1 < leafRows) {
            read(leaf, ++row);
            return true;
        }
        return moveTo(rank() + 1);
    }

    @Override
    public boolean skipBelow(int bound) {
        if (page == null || !Block.valuesAreBelow(leaf, bound)) {
            return next();
        }
        byte[] bounds = page.valueBounds;
        if (bounds[leafIndex] == 0 || bounds[leafIndex] > bound) {
            bounds[leafIndex] = (byte) bound;
        }
        int onward = leafIndex + 1;
        while (onward < bounds.length && bounds[onward] != 0 && bounds[onward] <= bound) {
            onward++;
        }
        return moveTo((((long) pageIndex << Block.SHIFT) + onward) << Block.SHIFT);
    }

    @Override
    public int ahead(long t0, long t1, long t2, long t3) {
        return Block.search(leaf, row + 1, leafRows, t0, t1, t2, t3) - row - 1;
    }

    @Override
    public boolean staysSame(int column) {
        return Block.isConstant(leaf, column);
    }

    @Override
    public void copyAhead(int column, int rows, long[] into, int at) {
        Block.copy(leaf, column, row + 1, rows, into, at);
    }

    @Override
    public void advance(int rows) {
        land(row + rows);
    }

    /** The number of rows before the current one. */
    public long rank() {
        return k0 == END ? table.rows() : ((((long) pageIndex << Block.SHIFT) + leafIndex) << Block.SHIFT) + row;
    }

    /** Moves to the row of the given rank, and says whether there is one. */
    public boolean moveTo(long rank) {
        if (rank >= table.rows()) {
            return end();
        }
        pageIndex = (int) (rank >>> (2 * Block.SHIFT));
        enter(table.page(pageIndex), (int) (rank >>> Block.SHIFT) & (Block.ROWS - 1));
        return land((int) rank & (Block.ROWS - 1));
    }

    @Override
    public boolean seek(long t0, long t1, long t2, long t3) {
        if (page != null) {
            int side = compareKey(t0, t1, t2, t3);
            if (side == 0) {
                return true;
            }
            if (side < 0 && row + 1 < leafRows) {
                // Joins most often want the very next row.
                land(row + 1);
                if (compareKey(t0, t1, t2, t3) >= 0) {
                    return true;
                }
            }
            int found = Block.search(leaf, side < 0 ? row + 1 : 0, side < 0 ? leafRows : row, t0, t1, t2, t3);
            if (side < 0 ? found < leafRows : found > 0) {
                return land(found);
            }
        }
        return enterLeafOf(t0, t1, t2, t3) && land(Block.search(leaf, 0, leafRows, t0, t1, t2, t3));
    }

    /** Enters the first leaf whose last key is not below the target, and says whether there is one. */
    private boolean enterLeafOf(long t0, long t1, long t2, long t3) {
        Table.Page in = page;
        int first = 0;
        if (in == null || !table.isOnPage(pageIndex, t0, t1, t2, t3)) {
            int index = table.findPage(t0, t1, t2, t3);
            if (index < 0) {
                return end();
            }
            in = table.page(index);
            pageIndex = index;
        } else if (compareKey(t0, t1, t2, t3) < 0) {
            // The current leaf has been searched to its end.
            first = leafIndex + 1;
        }
        enter(in, Block.search(in.block, first, Block.count(in.block), t0, t1, t2, t3));
        return true;
    }

    private void enter(Table.Page into, int index) {
        leaf = table.leaf(into, index);
        page = into;
        leafIndex = index;
        leafRows = Block.count(leaf);
    }

    private boolean land(int at) {
        row = at;
        read(leaf, at);
        return true;
    }

    private boolean end() {
        page = null;
        leafRows = 0;
        k0 = END;
        return false;
    }
}
