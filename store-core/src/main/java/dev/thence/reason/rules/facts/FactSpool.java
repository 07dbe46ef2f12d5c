package dev.thence.reason.rules.facts;

import dev.thence.quad.RuleClosure;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;

/**
 * Facts that come or go together, which may be more than the heap holds. They are kept as {@link FactRows}. A fact of
 * the RDFS closure counts as a direct fact.
 */
public final class FactSpool {
    @FunctionalInterface
    public interface TripleConsumer {
        void accept(long s, long p, long o);
    }

    private final RowSpool edges;
    private final RowSpool paths;

    public FactSpool(TempSpace tempSpace) {
        edges = new RowSpool(tempSpace);
        paths = new RowSpool(tempSpace);
    }

    /** The distinct triples of some quads of the RDFS closure. */
    public static FactSpool of(RowSpool quads, TempSpace tempSpace) {
        Sorter sorter = Sorter.combining(tempSpace, RowMerge.NEWEST);
        for (Rows quad = quads.rows(); quad.next(); ) {
            FactRows.add(sorter, quad.k0, quad.k1, quad.k2, 0, false);
        }
        FactSpool facts = new FactSpool(tempSpace);
        sorter.sorted().forEachBatch(facts.edges::add);
        return facts;
    }

    public void add(long s, long p, long o, long rank, boolean path) {
        FactRows.add(path ? paths : edges, s, p, o, rank, path);
    }

    public boolean isEmpty() {
        return edges.size() + paths.size() == 0;
    }

    public RowSpool ofKind(long kind) {
        return kind == RuleClosure.DIRECT ? edges : paths;
    }

    public void forEach(TripleConsumer out) {
        forEach(RuleClosure.DIRECT, out);
        forEach(RuleClosure.PATH, out);
    }

    public void forEach(long kind, TripleConsumer out) {
        for (Rows row = ofKind(kind).rows(); row.next(); ) {
            out.accept(row.key(FactRows.SUBJECT), row.key(FactRows.PREDICATE), row.key(FactRows.OBJECT));
        }
    }
}
