package dev.thence.storage;

import java.util.Arrays;

/**
 * Up to 128 sorted rows, packed so that they are read and searched where they lie, with no decoding step. Each column
 * holds its numbers as differences from their minimum, in as many bits as the largest needs. One column of the key may
 * hold the codes of {@link Clusters} instead, and its minimum is then 0.
 *
 * <pre>
 * words 0-4   each column's minimum                            (64-bit words)
 * word 5      from the low end, a byte for each column's width in bits, then a byte for the number of rows,
 *             one for the clustered column plus 1 (0 if there is none), and one for the bits of its distances
 * word 6      from the low end, 12 bits for the word at which each column starts
 * then        the minimum of each cluster, if there are any
 * then        the columns, low bits first, and one spare word so that any cell can be fetched from two
 * </pre>
 */
public final class Block {
    static final int SHIFT = 7;
    public static final int ROWS = 1 << SHIFT;
    public static final int COLUMNS = 5;
    public static final int VALUE = 4;

    static final int WIDTHS = 5;
    private static final int STARTS = 6;
    static final int HEADER = 7;
    private static final int NONE = -1;
    private static final long[] NO_CLUSTERS = {};

    private Block() {}

    /** Completes a header, given the word at which the first column starts, and makes an empty block that starts with it. */
    static long[] withRoom(long[] header, int start) {
        int end = start;
        for (int column = 0; column < COLUMNS; column++) {
            header[STARTS] |= (long) end << (column * 12);
            end += (width(header, column) * count(header) + 63) >>> 6;
        }
        return Arrays.copyOf(header, end + 1);
    }

    static int count(long[] block) {
        return width(block, COLUMNS);
    }

    private static int width(long[] block, int column) {
        return (int) (block[WIDTHS] >>> (column * 8)) & 0xff;
    }

    /** The column that holds codes, or {@link #NONE}. */
    private static int clustered(long[] block) {
        return width(block, COLUMNS + 1) - 1;
    }

    private static int distanceBits(long[] block) {
        return width(block, COLUMNS + 2);
    }

    private static long decode(long[] block, long code) {
        return Clusters.decode(block, HEADER, distanceBits(block), code);
    }

    static int start(long[] block, int column) {
        return (int) (block[STARTS] >>> (column * 12)) & 0xfff;
    }

    private static long cell(long[] block, int start, int width, int row) {
        int bit = row * width;
        int word = start + (bit >>> 6);
        return (block[word] >>> bit | block[word + 1] << 1 << ~bit) & (-1L >>> -width);
    }

    static long get(long[] block, int column, int row) {
        int width = width(block, column);
        long cell = width == 0 ? block[column] : block[column] + cell(block, start(block, column), width, row);
        return column == clustered(block) ? decode(block, cell) : cell;
    }

    /** Whether the header alone shows that every row's value is at least 0 and below a small bound. */
    static boolean valuesAreBelow(long[] block, int bound) {
        return block[VALUE] >= 0
                && block[VALUE] < bound
                && (bound - block[VALUE]) >>> Math.min(63, width(block, VALUE)) != 0;
    }

    /** Does the same as five calls of {@link #get}, but it reads the header once. */
    static void read(long[] block, int row, Rows into) {
        long widths = block[WIDTHS];
        long starts = block[STARTS];
        into.k0 = block[0] + offset(block, (int) starts, (int) widths, row);
        into.k1 = block[1] + offset(block, (int) (starts >>> 12), (int) (widths >>> 8), row);
        into.k2 = block[2] + offset(block, (int) (starts >>> 24), (int) (widths >>> 16), row);
        into.k3 = block[3] + offset(block, (int) (starts >>> 36), (int) (widths >>> 24), row);
        into.value = block[4] + offset(block, (int) (starts >>> 48), (int) (widths >>> 32), row);
        if (widths >>> 48 != 0) {
            decode(block, into);
        }
    }

    private static void decode(long[] block, Rows row) {
        switch (clustered(block)) {
            case 0 -> row.k0 = decode(block, row.k0);
            case 1 -> row.k1 = decode(block, row.k1);
            case 2 -> row.k2 = decode(block, row.k2);
            default -> row.k3 = decode(block, row.k3);
        }
    }

    private static long offset(long[] block, int start, int width, int row) {
        return (width & 0xff) == 0 ? 0 : cell(block, start & 0xfff, width & 0xff, row);
    }

    /** Decodes every row into a batch, for a reader that will want them all. */
    public static RowBatch unpack(long[] block, RowBatch into) {
        into.end = count(block) * COLUMNS;
        for (int column = 0; column < COLUMNS; column++) {
            unpack(block, column, into.cells, into.end);
        }
        for (int at = clustered(block); at != NONE && at < into.end; at += COLUMNS) {
            into.cells[at] = decode(block, into.cells[at]);
        }
        return into;
    }

    private static void unpack(long[] block, int column, long[] cells, int end) {
        int width = width(block, column);
        long minimum = block[column];
        for (int at = column; width == 0 && at < end; at += COLUMNS) {
            cells[at] = minimum;
        }
        long mask = -1L >>> -width;
        for (int at = column, bit = start(block, column) * Long.SIZE;
                width > 0 && at < end;
                at += COLUMNS, bit += width) {
            cells[at] = minimum + ((block[bit >>> 6] >>> bit | block[(bit >>> 6) + 1] << 1 << ~bit) & mask);
        }
    }

    /** Whether all rows have the same number in a column. */
    static boolean isConstant(long[] block, int column) {
        return width(block, column) == 0;
    }

    /** Does the same as calls of {@link #get} for consecutive rows. */
    static void copy(long[] block, int column, int from, int count, long[] into, int at) {
        int width = width(block, column);
        long minimum = block[column];
        if (width == 0) {
            Arrays.fill(into, at, at + count, minimum);
            return;
        }
        long mask = -1L >>> -width;
        int bit = start(block, column) * Long.SIZE + from * width;
        for (int i = at; i < at + count; i++, bit += width) {
            into[i] = minimum + ((block[bit >>> 6] >>> bit | block[(bit >>> 6) + 1] << 1 << ~bit) & mask);
        }
        if (column == clustered(block)) {
            for (int i = at; i < at + count; i++) {
                into[i] = decode(block, into[i]);
            }
        }
    }

    /**
     * The first row in {@code [from, to)} whose key is not below the target, or {@code to}. Mostly no more than two
     * columns both vary and bear on the answer. They are read as one number, so that one binary search does.
     */
    static int search(long[] block, int from, int to, long t0, long t1, long t2, long t3) {
        int low = from;
        int high = to;
        int major = NONE;
        int minor = NONE;
        long wanted = 0;
        for (int column = 0; column < VALUE; column++) {
            long offset = (column == 0 ? t0 : column == 1 ? t1 : column == 2 ? t2 : t3) - block[column];
            boolean between = false;
            if (column == clustered(block)) {
                offset = Clusters.code(block, HEADER, start(block, 0), distanceBits(block), offset);
                between = offset < 0;
                offset = between ? ~offset : offset;
            }
            int width = width(block, column);
            if (offset < 0 || offset >>> width != 0) {
                // Every row that has agreed so far lies on one side of the target.
                wanted += offset < 0 ? 0 : 1;
                break;
            }
            if (width == 0) {
                continue;
            }
            if (minor != NONE || (major != NONE && width(block, major) + width >= Long.SIZE)) {
                // The number has no room for this column, so it starts afresh among the rows that have agreed so far.
                low = firstAtLeast(block, major, minor, low, high, wanted);
                high = firstAtLeast(block, major, minor, low, high, wanted + 1);
                major = NONE;
                wanted = 0;
            }
            wanted = wanted << width | offset;
            minor = major == NONE ? NONE : column;
            major = major == NONE ? column : major;
            if (between) {
                // A row with that code is above the target, whatever its further columns are.
                break;
            }
        }
        return major != NONE ? firstAtLeast(block, major, minor, low, high, wanted) : wanted == 0 ? low : high;
    }

    /** A binary search whose loop has no branch for the processor to mispredict. */
    private static int firstAtLeast(long[] block, int major, int minor, int from, int to, long wanted) {
        int start = start(block, major);
        int width = width(block, major);
        int minorStart = minor == NONE ? 0 : start(block, minor);
        int minorWidth = minor == NONE ? 0 : width(block, minor);
        if (from == to || number(block, start, width, minorStart, minorWidth, from) - wanted >= 0) {
            return from;
        }
        if (number(block, start, width, minorStart, minorWidth, to - 1) - wanted < 0) {
            return to;
        }
        int below = from;
        for (int length = to - from; length > 1; ) {
            int half = length >>> 1;
            below += half & (int) ((number(block, start, width, minorStart, minorWidth, below + half) - wanted) >> 63);
            length -= half;
        }
        return below + 1;
    }

    private static long number(long[] block, int start, int width, int minorStart, int minorWidth, int row) {
        long major = cell(block, start, width, row);
        return minorWidth == 0 ? major : major << minorWidth | cell(block, minorStart, minorWidth, row);
    }

    /** Collects rows and packs them. */
    public static final class Builder {
        private long[] cells = new long[8 * COLUMNS];
        private int used;

        /** Returns true if the block is now full. */
        public boolean add(long k0, long k1, long k2, long k3, long value) {
            if (used == cells.length) {
                cells = Arrays.copyOf(cells, used * 4);
            }
            cells[used] = k0;
            cells[used + 1] = k1;
            cells[used + 2] = k2;
            cells[used + 3] = k3;
            cells[used + 4] = value;
            used += COLUMNS;
            return used == ROWS * COLUMNS;
        }

        /** Adds a batch's rows, and calls {@code whenFull} each time that they fill a block, which it must pack. */
        public void add(RowBatch batch, Runnable whenFull) {
            for (int from = 0; from < batch.end; ) {
                int taken = Math.min(batch.end - from, ROWS * COLUMNS - used);
                if (used + taken > cells.length) {
                    cells = Arrays.copyOf(cells, ROWS * COLUMNS);
                }
                System.arraycopy(batch.cells, from, cells, used, taken);
                from += taken;
                used += taken;
                if (used == ROWS * COLUMNS) {
                    whenFull.run();
                }
            }
        }

        public boolean isEmpty() {
            return used == 0;
        }

        /** Packs the rows added since the last call. */
        public long[] pack() {
            int count = used / COLUMNS;
            long[] header = new long[HEADER];
            header[WIDTHS] = (long) count << (COLUMNS * 8);
            long[] minimums = NO_CLUSTERS;
            for (int column = 0; column < COLUMNS; column++) {
                int width = measure(header, column);
                Clusters clusters = Clusters.maySuit(width) && column < VALUE && minimums.length == 0
                        ? Clusters.encode(cells, column, used)
                        : null;
                if (clusters != null) {
                    minimums = clusters.minimums;
                    width = clusters.width();
                    header[column] = 0;
                    header[WIDTHS] |= (column + 1L) << 48 | (long) clusters.distanceBits << 56;
                }
                header[WIDTHS] |= (long) width << (column * 8);
            }
            long[] block = withRoom(header, HEADER + minimums.length);
            System.arraycopy(minimums, 0, block, HEADER, minimums.length);
            for (int column = 0; column < COLUMNS; column++) {
                fill(block, column);
            }
            used = 0;
            return block;
        }

        /** Notes a column's minimum, and gives the bits that its differences need. */
        private int measure(long[] header, int column) {
            long minimum = cells[column];
            long maximum = minimum;
            for (int at = column; at < used; at += COLUMNS) {
                long cell = cells[at];
                minimum = cell < minimum ? cell : minimum;
                maximum = cell > maximum ? cell : maximum;
            }
            header[column] = minimum;
            return Long.SIZE - Long.numberOfLeadingZeros(maximum - minimum);
        }

        private void fill(long[] block, int column) {
            int width = width(block, column);
            long minimum = block[column];
            int word = start(block, column);
            long pending = 0;
            for (int at = column, filled = 0; width > 0 && at < used; at += COLUMNS) {
                long cell = cells[at] - minimum;
                pending |= cell << filled;
                filled += width;
                if (filled >= Long.SIZE) {
                    block[word++] = pending;
                    filled -= Long.SIZE;
                    // The bits of the cell that did not fit. Two shifts, as Java has none by 64.
                    pending = cell >>> 1 >>> (width - filled - 1);
                }
            }
            block[word] |= pending;
        }
    }
}
