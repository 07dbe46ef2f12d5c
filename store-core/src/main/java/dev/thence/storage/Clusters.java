package dev.thence.storage;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Packs a column whose numbers lie in a few clusters that are far apart, as the objects of a subject do when some are
 * value ids. A number's code is its cluster's place, followed by its distance from that cluster's minimum. Codes are in
 * the order of their numbers, and need far fewer bits than the distance between the clusters would.
 */
public final class Clusters {
    /** Numbers are in one cluster if they agree above this bit. */
    private static final int SHIFT = 48;

    private static final int MAX_CLUSTERS = 32;

    /** Each cluster's minimum, in ascending order. */
    final long[] minimums;

    /** The bits of a code that hold the distance. */
    final int distanceBits;

    private Clusters(long[] minimums, int distanceBits) {
        this.minimums = minimums;
        this.distanceBits = distanceBits;
    }

    /** Whether a column of this width may be worth looking for clusters in. */
    public static boolean maySuit(int width) {
        return width > SHIFT;
    }

    /**
     * Finds the clusters of a key column of some rows, and replaces its numbers by their codes. It returns null, and changes
     * nothing, if there are too many.
     */
    public static @Nullable Clusters encode(long[] cells, int column, int end) {
        long[] lows = new long[MAX_CLUSTERS];
        long[] highs = new long[MAX_CLUSTERS];
        int count = 0;
        for (int at = column; at < end; at += Block.COLUMNS) {
            long number = cells[at];
            int cluster = 0;
            while (cluster < count && (lows[cluster] ^ number) >>> SHIFT != 0) {
                cluster++;
            }
            if (cluster == MAX_CLUSTERS) {
                return null;
            }
            lows[cluster] = cluster == count ? number : Math.min(lows[cluster], number);
            highs[cluster] = Math.max(highs[cluster], number);
            count = Math.max(count, cluster + 1);
        }
        long distances = 0;
        for (int cluster = 0; cluster < count; cluster++) {
            distances |= highs[cluster] - lows[cluster];
        }
        Arrays.sort(lows, 0, count);
        Clusters clusters = new Clusters(Arrays.copyOf(lows, count), bits(distances));
        for (int at = column; at < end; at += Block.COLUMNS) {
            cells[at] = code(lows, 0, count, clusters.distanceBits, cells[at]);
        }
        return clusters;
    }

    private static int bits(long number) {
        return Long.SIZE - Long.numberOfLeadingZeros(number);
    }

    /** The bits that any code needs. */
    public int width() {
        return distanceBits + bits(minimums.length - 1L);
    }

    public long decode(long code) {
        return decode(minimums, 0, distanceBits, code);
    }

    /** For minimums that start somewhere in an array. */
    static long decode(long[] minimums, int from, int distanceBits, long code) {
        return minimums[from + (int) (code >>> distanceBits)] + (code & ((1L << distanceBits) - 1));
    }

    /** The code of a number. If it has none, the result is the complement of the first code that is above it. */
    static long code(long[] minimums, int from, int to, int distanceBits, long number) {
        int above = 0;
        for (int cluster = from; cluster < to; cluster++) {
            above += (int) ((minimums[cluster] - number - 1) >>> 63);
        }
        long distance = above == 0 ? -1 : number - minimums[from + above - 1];
        return distance >>> distanceBits == 0
                ? (above - 1L) << distanceBits | distance
                : ~((long) above << distanceBits);
    }
}
