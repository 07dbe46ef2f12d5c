package dev.thence.quad;

import dev.thence.storage.Cursor;
import dev.thence.storage.RowSink;
import dev.thence.storage.Rows;

/**
 * Applies one commit's changes to the {@link SupportCounts}, in SPOG order. It also keeps the table of counts that have
 * overflowed, which only facts like {@code rdf:type a rdf:Property} ever reach. There a quad's key has its graph times 2,
 * plus 1 for the count under RDF, and the value is the count.
 */
public final class SupportLedger {
    private static final int UNDER_RDFS = 0;
    private static final int UNDER_RDF = 1;

    private final Cursor overflowed;
    private final Rows rdfChanges;
    private final long limit;
    private final RowSink out;
    private boolean hasRdfChange;

    /**
     * Starts before the first quad.
     *
     * @param overflowed reads that table as it was
     * @param rdfChanges the changes to the counts under RDF. Each of their quads must be given to {@link #apply}
     * @param limit the least count that overflows
     * @param out takes the changed rows of that table, in order
     */
    public SupportLedger(Cursor overflowed, Rows rdfChanges, long limit, RowSink out) {
        this.overflowed = overflowed;
        this.rdfChanges = rdfChanges;
        this.limit = limit;
        this.out = out;
        this.hasRdfChange = rdfChanges.next();
    }

    /** A quad's new support, given its old one and the change to its assertion and to its count under RDFS. */
    public long apply(long s, long p, long o, long g, long before, long change) {
        long sources = SupportCounts.sources(change);
        boolean asserted = (SupportCounts.isAsserted(before) ? 1 : 0) + SupportCounts.assertions(change) != 0;
        long count = SupportCounts.count(before);
        count = count != SupportCounts.MAX_COUNT && count + sources < limit
                ? count + sources
                : plus(s, p, o, 2 * g + UNDER_RDFS, count, sources);
        long rdfCount = SupportCounts.rdfCount(before);
        if (hasRdfChange && rdfChanges.compareKey(s, p, o, g) == 0) {
            rdfCount = plus(s, p, o, 2 * g + UNDER_RDF, rdfCount, rdfChanges.value);
            hasRdfChange = rdfChanges.next();
        }
        return SupportCounts.of(asserted, count, rdfCount);
    }

    private long plus(long s, long p, long o, long slot, long packed, long change) {
        boolean hadOverflowed = packed == SupportCounts.MAX_COUNT;
        long count = (hadOverflowed ? overflowed.get(s, p, o, slot) : packed) + change;
        if (count >= limit || hadOverflowed) {
            out.add(s, p, o, slot, count >= limit ? count : 0);
        }
        return count >= limit ? SupportCounts.MAX_COUNT : count;
    }
}
