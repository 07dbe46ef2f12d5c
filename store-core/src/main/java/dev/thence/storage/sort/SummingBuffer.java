package dev.thence.storage.sort;

import dev.thence.storage.Block;
import dev.thence.storage.RowSink;

/**
 * Sums the values of rows that have the same key and arrive close together, which spares the sort behind it most of
 * its input. Amounts that cancel out are never passed on.
 */
public final class SummingBuffer implements RowSink {
    private final RowSink out;
    private final long[] cells;
    private final int shift;

    /** The table grows with the number of rows expected, up to what fits in the processor's cache. */
    public SummingBuffer(RowSink out, long expected) {
        int bits = Math.max(4, Math.min(13, Long.SIZE - Long.numberOfLeadingZeros(expected)));
        this.out = out;
        this.cells = new long[Block.COLUMNS << bits];
        this.shift = Long.SIZE - bits;
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        int at = (int) (hash(k0 + k3, k1, k2) >>> shift) * Block.COLUMNS;
        if (cells[at] != k0 || cells[at + 1] != k1 || cells[at + 2] != k2 || cells[at + 3] != k3) {
            evict(at);
            cells[at] = k0;
            cells[at + 1] = k1;
            cells[at + 2] = k2;
            cells[at + 3] = k3;
        }
        cells[at + Block.VALUE] += value;
    }

    /** Mixes three ids; the high bits are the best. */
    public static long hash(long a, long b, long c) {
        return a * 0x9E3779B97F4A7C15L + b * 0xC2B2AE3D27D4EB4FL + c * 0xD6E8FEB86659FD93L;
    }

    public void flush() {
        for (int at = 0; at < cells.length; at += Block.COLUMNS) {
            evict(at);
        }
    }

    private void evict(int at) {
        if (cells[at + Block.VALUE] != 0) {
            out.add(cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + Block.VALUE]);
            cells[at + Block.VALUE] = 0;
        }
    }
}
