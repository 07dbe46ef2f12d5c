package dev.thence.storage;

/** Rows that are produced a block's worth at a time, which keeps the loop that produces them tight. */
abstract class Batches extends Rows {
    private final long[] cells;
    private int at;
    private int end;

    Batches(long rows) {
        cells = new long[(int) Math.min(rows, Block.ROWS) * Block.COLUMNS];
    }

    /** Puts the next rows in the array, five numbers each, and returns how many numbers that is: 0 at the end. */
    abstract int fill(long[] batch);

    @Override
    public final boolean next() {
        if (at == end) {
            at = 0;
            end = fill(cells);
            if (end == 0) {
                return false;
            }
        }
        k0 = cells[at];
        k1 = cells[at + 1];
        k2 = cells[at + 2];
        k3 = cells[at + 3];
        value = cells[at + 4];
        at += Block.COLUMNS;
        return true;
    }
}
