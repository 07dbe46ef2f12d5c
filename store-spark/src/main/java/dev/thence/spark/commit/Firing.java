package dev.thence.spark.commit;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
import dev.thence.quad.SupportCounts;
import dev.thence.reason.rdfs.DeltaEmitter;
import dev.thence.reason.rdfs.Schema;
import dev.thence.reason.rdfs.Triple;
import dev.thence.spark.task.RowRdd;
import dev.thence.storage.RowSink;
import dev.thence.storage.sort.SummingBuffer;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Maps sources through their templates, in one task. Each row is a source (s, p, o, g), and its value says what is to be
 * done with it. The changes come out as {@link CountRows} has them.
 */
final class Firing implements RowRdd.RowWorker {
    /** An asserted quad that comes, or one that goes. The value is also the sign of its consequences. */
    static final long ADDED = 1;

    static final long REMOVED = -1;

    /** A quad of the table, whose consequences are taken back under the old edges and drawn again under the new. */
    static final long AFFECTED = 2;

    /** An axiom of a new data set, and an affected axiom. */
    static final long NEW_AXIOM = 3;

    static final long AFFECTED_AXIOM = 4;

    /** No source, but the parts of a triple term in the next one. The term's own id is in the place of the graph. */
    static final long PARTS = 5;

    private final SummingBuffer changes;
    private final DeltaEmitter before;
    private final DeltaEmitter after;
    private final Long2ObjectOpenHashMap<long[]> parts = new Long2ObjectOpenHashMap<>();

    /** With null for the sink of counts, it only follows the edges. */
    Firing(EdgeSet old, EdgeSet next, @Nullable RowSink counts, DeltaEmitter.EdgeSink edges) {
        RowSink nowhere = (s, p, o, g, amount) -> {};
        changes = new SummingBuffer(counts == null ? nowhere : counts, Long.MAX_VALUE);
        RowSink underRdfs = counts == null
                ? nowhere
                : (s, p, o, g, amount) -> CountRows.add(changes, s, p, o, g, CountRows.SUPPORT, amount);
        RowSink underRdf = counts == null
                ? nowhere
                : (s, p, o, g, amount) -> CountRows.add(changes, s, p, o, g, CountRows.RDF, amount);
        before = new DeltaEmitter(withParts(old), underRdfs, underRdf, Cancellation.NEVER, edges);
        after = new DeltaEmitter(withParts(next), underRdfs, underRdf, Cancellation.NEVER, edges);
    }

    private Schema withParts(EdgeSet edges) {
        return (subject, predicate) -> predicate == Ids.NONE && parts.containsKey(subject)
                ? requireNonNull(parts.get(subject))
                : edges.objects(subject, predicate);
    }

    @Override
    public void add(long s, long p, long o, long g, long kind) {
        if (kind == PARTS) {
            parts.put(g, new long[] {s, p, o});
            return;
        }
        if (kind == ADDED || kind == REMOVED) {
            CountRows.add(
                    changes,
                    s,
                    p,
                    o,
                    g,
                    CountRows.SUPPORT,
                    kind * (SupportCounts.ASSERTION + SupportCounts.RDFS_SOURCE));
            after.fire(s, p, o, g, (int) kind);
        } else if (kind == AFFECTED) {
            before.fire(s, p, o, g, -1);
            after.fire(s, p, o, g, 1);
        } else {
            if (kind == AFFECTED_AXIOM) {
                before.fireAxiom(new Triple(s, p, o), -1);
            }
            after.fireAxiom(new Triple(s, p, o), 1);
        }
        parts.clear();
    }

    @Override
    public void finish() {
        before.finish();
        after.finish();
        changes.flush();
    }
}
