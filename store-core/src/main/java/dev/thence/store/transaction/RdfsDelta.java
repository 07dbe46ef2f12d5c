package dev.thence.store.transaction;

import static java.util.Objects.requireNonNullElse;

import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.SupportCounts;
import dev.thence.quad.SupportLedger;
import dev.thence.quad.TripleTerms;
import dev.thence.reason.rdfs.RdfsMaintainer;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.reason.rules.maintain.ClosureChange;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.CommitDelta;
import dev.thence.store.layer.Snapshot;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns asserted changes into the rows of a new layer: counts from the closure, then each order of what changed. */
final class RdfsDelta extends CommitDelta {
    private static final Set<Index> INDEXES = EnumSet.range(Index.SPOG, Index.COUNTS);

    private final Cursor old;
    private final boolean afresh;
    private final RowSpool removed;
    private final RowSpool added;
    private final RowSpool changedEdges;

    // The quads that have ceased to hold and come to hold, if rules are to hear of them.
    private final @Nullable RowSpool lost;
    private final @Nullable RowSpool gained;
    private final TempSpace tempSpace;
    private final RdfsMaintainer maintainer;
    private final Sorter edges;
    private final RowSpool overflowed;
    private final SupportLedger ledger;
    private final SecondaryOrders others;
    private RowBatch levels = new RowBatch(0);

    /**
     * Both spools are in SPOG order. Every removed quad is asserted in the base, and no added one is.
     *
     * @param afresh whether all the base's quads go. Starting from the axioms then costs less than taking each one out
     */
    RdfsDelta(
            Snapshot base,
            boolean afresh,
            Interner terms,
            RowSpool removed,
            RowSpool added,
            TempSpace tempSpace,
            long countLimit) {
        super(terms);
        Function<Index, Cursor> before = index -> afresh ? Cursor.over(List.of()) : base.cursor(index);
        this.old = before.apply(Index.SPOG);
        this.afresh = afresh;
        this.tempSpace = tempSpace;
        boolean noted = !afresh && !base.summary().reasoning().equals(MaintainedReasoning.RDFS);
        lost = noted ? new RowSpool(tempSpace) : null;
        gained = noted ? new RowSpool(tempSpace) : null;

        edges = Sorter.byFirst(tempSpace, 4);
        others = new SecondaryOrders(tempSpace);
        maintainer = new RdfsMaintainer(
                new SchemaEdges(before.apply(Index.EDGES), new TripleTerms(base).parts()),
                before.apply(Index.POSG),
                removed,
                added,
                tempSpace);
        if (afresh || base.layers().isEmpty()) {
            maintainer.addAxioms();
        }
        this.removed = removed;
        this.added = added;
        changedEdges = new RowSpool(tempSpace);
        maintainer.run(
                (k0, k1, k2, k3, value) -> {
                    edges.add(k0, k1, k2, k3, value);
                    if (noted && k2 == SchemaEdges.BACKWARD) {
                        changedEdges.add(k3, k1, k0, 0, 0);
                    }
                },
                countLimit);
        overflowed = new RowSpool(tempSpace);
        ledger = new SupportLedger(before.apply(Index.COUNTS), maintainer.rdfChanges(), countLimit, overflowed);
    }

    /** What has changed, once the layer has been written. */
    ClosureChange change(Snapshot before, Snapshot after) {
        return new ClosureChange(
                before,
                after,
                requireNonNullElse(lost, new RowSpool(tempSpace)),
                requireNonNullElse(gained, new RowSpool(tempSpace)),
                removed,
                added,
                changedEdges,
                null);
    }

    @Override
    public Collection<Index> indexes() {
        return INDEXES;
    }

    @Override
    public List<BatchedRows> rows(Index index) {
        return switch (index) {
            case SPOG -> List.of(maintainer.changes().edited(this::support));
            case POSG, OSPG, GSPO -> List.of(others.sorted(index));
            case EDGES -> List.of(edges.sorted());
            case COUNTS -> overflowed.size() == 0 ? List.of() : List.of(overflowed.rows());
            default -> List.of();
        };
    }

    /**
     * Turns changes into the new support counts. This feeds the other orders, which hear only of quads whose level
     * changed.
     */
    private void support(RowBatch changes) {
        levels = levels.emptied(changes.rows());
        long[] cells = changes.cells;
        for (int at = 0; at < changes.end; at += RowBatch.WIDTH) {
            cells[at + RowBatch.VALUE] =
                    support(cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + RowBatch.VALUE]);
        }
        others.add(levels);
    }

    private long support(long s, long p, long o, long g, long change) {
        long before = old.getOnward(s, p, o, g);
        long after = ledger.apply(s, p, o, g, before, change);
        int level = SupportCounts.level(after);
        if (level != SupportCounts.level(before)) {
            levels.add(s, p, o, g, level);
            RowSpool noted = level == 0 ? lost : before == 0 ? gained : null;
            if (noted != null) {
                noted.add(s, p, o, g, 0);
            }
        }
        return after;
    }

    @Override
    public long weight() {
        return maintainer.size() + terms.waiting();
    }

    @Override
    public boolean startsAfresh() {
        return afresh;
    }
}
