package dev.thence.join;

/**
 * A Bloom filter of keys, which are ids read across columns. It sets one bit for each key, and lets about one in twenty
 * of the others pass. It is small enough to stay in the processor's cache, where a table of the same keys would not.
 */
public final class BloomFilter {
    private static final int BITS_PER_KEY = 16;
    private static final int MAX_BITS = 1 << 28;

    private final long[] bits;
    private final int shift;

    public BloomFilter(long keys) {
        long size = Long.highestOneBit(Math.min(MAX_BITS, BITS_PER_KEY * keys + Long.SIZE) * 2 - 1);
        bits = new long[(int) (size / Long.SIZE)];
        shift = Long.numberOfLeadingZeros(size - 1);
    }

    public void add(long[][] columns, int rows) {
        for (long hash : KeyTable.hashes(columns, rows)) {
            long bit = hash >>> shift;
            bits[(int) (bit >>> 6)] |= 1L << bit;
        }
    }

    /** Lists the rows whose keys may have been added, and gives their number. */
    public int select(long[][] columns, int rows, int[] positions) {
        long[] hashes = KeyTable.hashes(columns, rows);
        int size = 0;
        for (int row = 0; row < rows; row++) {
            long bit = hashes[row] >>> shift;
            positions[size] = row;
            size += (int) (bits[(int) (bit >>> 6)] >>> bit) & 1;
        }
        return size;
    }
}
