package dev.thence.storage;

import org.jspecify.annotations.Nullable;

/** A cursor over one table. A seek looks in the current leaf, then in the current page, and only then from the top. */
public final class TableCursor extends Cursor {
    private static final long[] NO_LEAF = new long[0];

    final Table table;

    private int treeIndex;
    private Tree.@Nullable Page page;
    private int pageIndex;
    private long[] leaf = NO_LEAF;
    private int leafIndex;

    /** The table's rank of the leaf's row 0. */
    private long leafRank;

    /** The leaf's first row that counts. See {@link Tree#start}. */
    private int leafStart;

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
        return moveTo(Math.min(leafRank + ((long) (onward - leafIndex) << Block.SHIFT), table.ranks[treeIndex + 1]));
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
        return k0 == END ? table.rows() : leafRank + row;
    }

    /** The records that hold the current row, and so any record that it points at. */
    public Records records() {
        return table.trees[treeIndex].records;
    }

    /** Moves to the row of the given rank, and says whether there is one. */
    public boolean moveTo(long rank) {
        if (rank >= table.rows()) {
            return end();
        }
        if (rank < table.ranks[treeIndex] || rank >= table.ranks[treeIndex + 1]) {
            treeIndex = table.treeOf(rank);
        }
        Tree tree = table.trees[treeIndex];
        long inTree = rank - table.ranks[treeIndex] + tree.start;
        pageIndex = (int) (inTree >>> Tree.PAGE_SHIFT);
        enter(tree, tree.page(pageIndex), (int) (inTree >>> Block.SHIFT) & (Block.ROWS - 1));
        return land((int) inTree & (Block.ROWS - 1));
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
            int found = Block.search(leaf, side < 0 ? row + 1 : leafStart, side < 0 ? leafRows : row, t0, t1, t2, t3);
            if (side < 0 ? found < leafRows : found > leafStart) {
                return land(found);
            }
        }
        if (!enterLeafOf(t0, t1, t2, t3)) {
            return false;
        }
        int found = Block.search(leaf, 0, leafRows, t0, t1, t2, t3);
        return found >= leafStart ? land(found) : moveTo(table.ranks[treeIndex]);
    }

    /** Enters the first leaf whose last key is not below the target, and says whether there is one. */
    private boolean enterLeafOf(long t0, long t1, long t2, long t3) {
        if (table.trees.length == 0) {
            return end();
        }
        Tree tree = table.trees[treeIndex];
        Tree.Page in = page;
        int first = 0;
        if (in != null && compareKey(t0, t1, t2, t3) < 0 && !tree.endsBelow(pageIndex, t0, t1, t2, t3)) {
            // The current leaf has been searched to its end.
            first = leafIndex + 1;
        } else if (in == null || !isOnPage(tree, t0, t1, t2, t3)) {
            treeIndex = table.treeOf(t0, t1, t2, t3);
            tree = table.trees[treeIndex];
            pageIndex = tree.findPage(t0, t1, t2, t3);
            if (pageIndex < 0) {
                return end();
            }
            in = tree.page(pageIndex);
        }
        enter(tree, in, Block.search(in.block, first, Block.count(in.block), t0, t1, t2, t3));
        return true;
    }

    /** Whether a search from the top is sure to lead to the current page. */
    private boolean isOnPage(Tree tree, long t0, long t1, long t2, long t3) {
        return !tree.endsBelow(pageIndex, t0, t1, t2, t3)
                && (pageIndex > tree.start >>> Tree.PAGE_SHIFT
                        ? tree.endsBelow(pageIndex - 1, t0, t1, t2, t3)
                        : treeIndex == 0);
    }

    private void enter(Tree tree, Tree.Page into, int index) {
        leaf = tree.leaf(into, index);
        page = into;
        leafIndex = index;
        leafRows = Block.count(leaf);
        long fromStart = ((((long) pageIndex << Block.SHIFT) + index) << Block.SHIFT) - tree.start;
        leafRank = table.ranks[treeIndex] + fromStart;
        leafStart = fromStart >= 0 ? 0 : (int) Math.min(-fromStart, Block.ROWS);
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
