package dev.thence.storage;

import java.util.function.LongBinaryOperator;

/**
 * Some rows, end to end in one array, five numbers each: the key, then the value.
 *
 * <p>A load is over in seconds, so it is as fast as its code is quick to compile. Loops over a batch call nothing, and
 * the JIT compiler has them ready long before it would a chain of streams that pass on one row at a time.
 */
public final class RowBatch implements RowSink {
    public static final int WIDTH = Block.COLUMNS;
    public static final int VALUE = Block.VALUE;
    public static final int MAX_ROWS = 1024;

    public final long[] cells;

    /** The number of cells in use. */
    public int end;

    /** A batch with room for a number of rows, up to the most that any batch has. */
    public RowBatch(long rows) {
        cells = new long[(int) Math.min(rows, MAX_ROWS) * WIDTH];
    }

    /** An empty batch with room for so many rows: this one, if it has that. */
    public RowBatch emptied(int rows) {
        end = 0;
        return rows * WIDTH <= cells.length ? this : new RowBatch(rows);
    }

    public int rows() {
        return end / WIDTH;
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        cells[end] = k0;
        cells[end + 1] = k1;
        cells[end + 2] = k2;
        cells[end + 3] = k3;
        cells[end + VALUE] = value;
        end += WIDTH;
    }

    /**
     * The first cell of the first row, from one on, whose key is not below a target. It is {@link #end} if there is
     * none.
     */
    public int firstFrom(int from, long t0, long t1, long t2) {
        return firstFrom(cells, from, end, t0, t1, t2, 0);
    }

    static int firstFrom(long[] cells, int from, int end, long t0, long t1, long t2, long t3) {
        int at = from;
        while (at < end
                && (cells[at] != t0
                        ? cells[at] < t0
                        : cells[at + 1] != t1
                                ? cells[at + 1] < t1
                                : cells[at + 2] != t2 ? cells[at + 2] < t2 : cells[at + 3] < t3)) {
            at += WIDTH;
        }
        return at;
    }

    /** Gives every row one value. */
    public void setValues(long value) {
        for (int at = VALUE; at < end; at += WIDTH) {
            cells[at] = value;
        }
    }

    /** Combines each stretch of rows that have the same key into one row. */
    public void combineEqual(LongBinaryOperator combine) {
        int last = 0;
        for (int at = WIDTH; at < end; at += WIDTH) {
            long difference = (cells[at] ^ cells[last])
                    | (cells[at + 1] ^ cells[last + 1])
                    | (cells[at + 2] ^ cells[last + 2])
                    | (cells[at + 3] ^ cells[last + 3]);
            if (difference == 0) {
                cells[last + VALUE] = combine.applyAsLong(cells[last + VALUE], cells[at + VALUE]);
            } else {
                last += WIDTH;
                move(at, last);
            }
        }
        end = last + WIDTH;
    }

    public void dropZeros() {
        int kept = VALUE;
        while (kept < end && cells[kept] != 0) {
            kept += WIDTH;
        }
        kept -= VALUE;
        for (int at = kept; at < end; at += WIDTH) {
            if (cells[at + VALUE] != 0) {
                move(at, kept);
                kept += WIDTH;
            }
        }
        end = kept;
    }

    private void move(int from, int to) {
        if (from != to) {
            System.arraycopy(cells, from, cells, to, WIDTH);
        }
    }

    /** Compares the keys of two rows, each given by its first cell. */
    static int compare(long[] these, int at, long[] those, int other) {
        int column = 0;
        while (column < VALUE - 1 && these[at + column] == those[other + column]) {
            column++;
        }
        return Long.compare(these[at + column], those[other + column]);
    }
}
