package dev.thence.store.transaction;

import static java.util.Objects.requireNonNullElse;

import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.Tally;
import dev.thence.reason.rdfs.Maintenance;
import dev.thence.reason.rules.maintain.Materialization;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.file.Reasoning;
import dev.thence.storage.sort.Scratch;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.Spool;
import dev.thence.store.layer.Delta2;
import dev.thence.store.layer.Snapshot;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns asserted changes into the rows of a new layer: counts from the closure, then each order of what changed. */
final class Delta extends Delta2 {
    private static final Set<Index> INDEXES = EnumSet.range(Index.SPOG, Index.EDGES);

    private final Cursor old;
    private final boolean afresh;
    private final boolean edgesChanged;

    // The quads that have ceased to hold and come to hold, if rules are to hear of them.
    private final @Nullable Spool lost;
    private final @Nullable Spool gained;
    private final Scratch scratch;
    private final Maintenance maintenance;
    private final Sorter edges;
    private final SecondaryOrders others;
    private RowBatch levels = new RowBatch(0);

    /**
     * Both spools are in SPOG order. Every removed quad is asserted in the base, and no added one is.
     *
     * @param afresh whether all the base's quads go. Starting from the axioms then costs less than taking each one out
     */
    Delta(Snapshot base, boolean afresh, Interner terms, Spool removed, Spool added, Scratch scratch) {
        super(terms);
        Function<Index, Cursor> before = index -> afresh ? Cursor.over(List.of()) : base.cursor(index);
        this.old = before.apply(Index.SPOG);
        this.afresh = afresh;
        this.scratch = scratch;
        boolean noted = !afresh && !base.summary().reasoning().equals(Reasoning.RDFS);
        lost = noted ? new Spool(scratch) : null;
        gained = noted ? new Spool(scratch) : null;

        edges = Sorter.byFirst(scratch, 4);
        others = new SecondaryOrders(scratch);
        maintenance = new Maintenance(before.apply(Index.EDGES), before.apply(Index.POSG), removed, added, scratch);
        if (afresh || base.layers().isEmpty()) {
            maintenance.addAxioms();
        }
        edgesChanged = maintenance.run(edges);
    }

    /** What has changed, once the layer has been written. */
    Materialization.Change change(Snapshot before, Snapshot after) {
        return new Materialization.Change(
                before,
                after,
                requireNonNullElse(lost, new Spool(scratch)),
                requireNonNullElse(gained, new Spool(scratch)),
                edgesChanged);
    }

    @Override
    public Collection<Index> indexes() {
        return INDEXES;
    }

    @Override
    public List<BatchedRows> rows(Index index) {
        return switch (index) {
            case SPOG -> List.of(maintenance.changes().edited(this::tally));
            case POSG, OSPG, GSPO -> List.of(others.sorted(index));
            case EDGES -> List.of(edges.sorted());
            default -> List.of();
        };
    }

    /** Turns changes into the new tallies. This feeds the other orders, which hear only of quads whose level changed. */
    private void tally(RowBatch changes) {
        levels = levels.emptied(changes.rows());
        long[] cells = changes.cells;
        for (int at = 0; at < changes.end; at += RowBatch.WIDTH) {
            cells[at + RowBatch.VALUE] =
                    tally(cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + RowBatch.VALUE]);
        }
        others.add(levels);
    }

    private long tally(long s, long p, long o, long g, long change) {
        long before = old.getOnward(s, p, o, g);
        long after = Tally.plus(before, change);
        int level = Tally.level(after);
        if (level != Tally.level(before)) {
            levels.add(s, p, o, g, level);
            Spool noted = level == 0 ? lost : before == 0 ? gained : null;
            if (noted != null) {
                noted.add(s, p, o, g, 0);
            }
        }
        return after;
    }

    @Override
    public long weight() {
        return maintenance.size() + terms.waiting();
    }

    @Override
    public boolean startsAfresh() {
        return afresh;
    }
}
