package dev.thence.quad;

import dev.thence.Regime;

/**
 * The support counts of a quad, packed in one number with the regimes under which it holds.
 *
 * <pre>
 * bits 0-1    level: 3 asserted, 2 holds under RDF, 1 holds under RDFS only, 0 does not hold
 * bits 2-32   the number of sources that yield the quad under RDFS
 * bits 33-63  the number of sources that yield it under RDF, leaving out the quad itself if it is asserted
 * </pre>
 *
 * SPOG stores all of this, and the other orders store the level alone. A change is a signed sum of the constants here.
 */
public final class SupportCounts {
    /** The most asserted quads that the counts can hold, with room for the axioms. */
    public static final long MAX_QUADS = (1L << 31) - 1000;

    public static final long ASSERTION = 1;
    public static final long RDFS_SOURCE = 1L << 2;
    public static final long RDF_SOURCE = 1L << 33;

    private static final int ASSERTED = 3;

    private SupportCounts() {}

    public static int level(long support) {
        return (int) support & 3;
    }

    /** The lowest level that a regime sees. */
    public static int level(Regime regime) {
        return switch (regime) {
            case SIMPLE -> ASSERTED;
            case RDF -> 2;
            case RDFS, OWL_RL, RULES -> 1;
        };
    }

    public static boolean isAsserted(long support) {
        return level(support) == ASSERTED;
    }

    /** The number of sources that yield the quad under RDFS. */
    public static long count(long support) {
        return (support >>> 2) & Integer.MAX_VALUE;
    }

    /**
     * Adds a change, and works out the level again. The caller must keep the assertion at 0 or 1, and each count from 0
     * to {@code Integer.MAX_VALUE}: nothing is checked, and an overflow would spill into the next field.
     * {@link #MAX_QUADS} ensures that.
     */
    public static long plus(long support, long change) {
        long sum = (support & ~3L) + (isAsserted(support) ? ASSERTION : 0) + change;
        return (sum & ~3L) | ((sum & ASSERTION) != 0 ? ASSERTED : sum >>> 33 != 0 ? 2 : sum != 0 ? 1 : 0);
    }
}
