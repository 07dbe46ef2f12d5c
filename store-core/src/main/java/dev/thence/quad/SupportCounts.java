package dev.thence.quad;

import dev.thence.Regime;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/**
 * The support counts of a quad, packed in one number with the regimes under which it holds.
 *
 * <pre>
 * bits 0-1    level: 3 asserted, 2 holds under RDF, 1 holds under RDFS only, 0 does not hold
 * bits 2-32   the number of sources that yield the quad under RDFS
 * bits 33-63  the number of sources that yield it under RDF, leaving out the quad itself if it is asserted
 * </pre>
 *
 * SPOG stores all of this, and the other orders store the level alone. A count that is too large for its bits has them all set, and is kept in a table of its own by {@link SupportLedger}.
 */
public final class SupportCounts {
    /** A count's bits when they are all set. */
    public static final long MAX_COUNT = Integer.MAX_VALUE;

    // A change is a signed sum of these two. It has room for 61 bits of sources.

    public static final long ASSERTION = 1;
    public static final long RDFS_SOURCE = 1L << 2;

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

    /** The number of sources that yield the quad under RDFS, or {@link #MAX_COUNT}. */
    public static long count(long support) {
        return (support >>> 2) & MAX_COUNT;
    }

    /** The same under RDF. */
    static long rdfCount(long support) {
        return support >>> 33;
    }

    /** Packs two counts, which must be from 0 to {@link #MAX_COUNT}, and works out the level. */
    static long of(boolean asserted, long count, long rdfCount) {
        return rdfCount << 33 | count << 2 | level(asserted, count, rdfCount);
    }

    /** The level of a quad with these counts, which may be of any size. */
    public static int level(boolean asserted, long count, long rdfCount) {
        return asserted ? ASSERTED : rdfCount != 0 ? 2 : count != 0 ? 1 : 0;
    }

    /** The number of sources under RDFS that a change adds, or takes away if it is negative. */
    public static long sources(long change) {
        return (change + 1) >> 2;
    }

    /** 1 if a change asserts its quad, -1 if it takes the assertion back, and otherwise 0. */
    public static long assertions(long change) {
        return change - sources(change) * RDFS_SOURCE;
    }
}
