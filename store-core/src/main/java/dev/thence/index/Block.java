package dev.thence.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Up to 128 sorted rows, packed so that they are read and searched where they lie, with no decoding step. Each column
 * holds its numbers as differences from their minimum, in as many bits as the largest needs.
 *
 * <pre>
 * 0   5 x int64   each column's minimum              (all little-endian)
 * 40  5 x uint8   each column's width in bits: 0 to 56, or 64
 * 45  uint8       the number of rows
 * 46  5 x uint16  the byte at which each column starts
 * 56  the columns, then 8 bytes of padding so that any cell can be fetched by one 64-bit load
 * </pre>
 */
final class Block {
    static final int SHIFT = 7;
    static final int ROWS = 1 << SHIFT;
    static final int COLUMNS = 5;
    static final int VALUE = 4;

    private static final int WIDTHS = 40;
    private static final int COUNT = 45;
    private static final int STARTS = 46;
    private static final int HEADER = 56;
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle UINT16 = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

    private Block() {}

    static int count(byte[] block) {
        return block[COUNT] & 0xff;
    }

    static long get(byte[] block, int column, int row) {
        int width = block[WIDTHS + column];
        long minimum = (long) INT64.get(block, column * 8);
        return width == 0 ? minimum : minimum + cell(block, start(block, column), width, row);
    }

    /** The first row in {@code [from, to)} whose key is not below the target, or {@code to}. */
    static int search(byte[] block, int from, int to, long t0, long t1, long t2, long t3) {
        int low = from;
        int high = to;
        // Narrows [low, high) to the rows that equal the target in each column in turn.
        for (int column = 0; column < VALUE && low < high; column++) {
            long target = column == 0 ? t0 : column == 1 ? t1 : column == 2 ? t2 : t3;
            long wanted = target - (long) INT64.get(block, column * 8);
            int width = block[WIDTHS + column];
            if (wanted < 0) {
                return low;
            }
            if (width < 64 && wanted >>> width != 0) {
                return high;
            }
            if (width > 0) {
                int start = start(block, column);
                low = firstAtLeast(block, start, width, low, high, wanted);
                if (low == high || cell(block, start, width, low) != wanted) {
                    return low;
                }
                if (low + 1 == high || cell(block, start, width, low + 1) != wanted) {
                    high = low + 1;
                } else {
                    high = firstAtLeast(block, start, width, low + 1, high, wanted + 1);
                }
            }
        }
        return low;
    }

    /** A binary search whose loop has no branch for the processor to mispredict. */
    private static int firstAtLeast(byte[] block, int start, int width, int from, int to, long wanted) {
        if (cell(block, start, width, from) >= wanted) {
            return from;
        }
        if (cell(block, start, width, to - 1) < wanted) {
            return to;
        }
        int below = from;
        for (int length = to - from; length > 1; ) {
            int half = length >>> 1;
            below += half & (int) ((cell(block, start, width, below + half) - wanted) >> 63);
            length -= half;
        }
        return below + 1;
    }

    private static int start(byte[] block, int column) {
        return (char) UINT16.get(block, STARTS + column * 2);
    }

    private static long cell(byte[] block, int start, int width, int row) {
        int bit = row * width;
        return ((long) INT64.get(block, start + (bit >>> 3)) >>> (bit & 7)) & (-1L >>> -width);
    }

    /** Collects rows and packs them. */
    static final class Builder {
        private long[] cells = new long[8 * COLUMNS];
        private int count;

        /** Returns true if the block is now full. */
        boolean add(long k0, long k1, long k2, long k3, long value) {
            int at = count * COLUMNS;
            if (at == cells.length) {
                cells = Arrays.copyOf(cells, at * 4);
            }
            cells[at] = k0;
            cells[at + 1] = k1;
            cells[at + 2] = k2;
            cells[at + 3] = k3;
            cells[at + 4] = value;
            return ++count == ROWS;
        }

        boolean isEmpty() {
            return count == 0;
        }

        /** Packs the rows added since the last call. */
        byte[] pack() {
            byte[] header = new byte[HEADER];
            int end = HEADER;
            for (int column = 0; column < COLUMNS; column++) {
                UINT16.set(header, STARTS + column * 2, (char) end);
                end += (measure(header, column) * count + 7) >>> 3;
            }
            header[COUNT] = (byte) count;
            byte[] block = Arrays.copyOf(header, end + 8);
            for (int column = 0; column < COLUMNS; column++) {
                if (block[WIDTHS + column] > 0) {
                    fill(block, column);
                }
            }
            count = 0;
            return block;
        }

        private int measure(byte[] header, int column) {
            long minimum = Long.MAX_VALUE;
            long maximum = Long.MIN_VALUE;
            for (int at = column; at < count * COLUMNS; at += COLUMNS) {
                minimum = Math.min(minimum, cells[at]);
                maximum = Math.max(maximum, cells[at]);
            }
            int bits = 64 - Long.numberOfLeadingZeros(maximum - minimum);
            int width = bits > 56 ? 64 : bits;
            INT64.set(header, column * 8, minimum);
            header[WIDTHS + column] = (byte) width;
            return width;
        }

        private void fill(byte[] block, int column) {
            long minimum = (long) INT64.get(block, column * 8);
            int width = block[WIDTHS + column];
            int out = start(block, column);
            long word = 0;
            int used = 0;
            for (int at = column; at < count * COLUMNS; at += COLUMNS) {
                word |= (cells[at] - minimum) << used;
                used += width;
                INT64.set(block, out, word);
                out += used >>> 3;
                word = used == 64 ? 0 : word >>> (used & ~7);
                used &= 7;
            }
        }
    }
}
