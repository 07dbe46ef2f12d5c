package dev.thence.store;

import dev.thence.closure.Maintenance;
import dev.thence.closure.Tally;
import dev.thence.index.Cursor;
import dev.thence.index.Index;
import dev.thence.index.Rows;
import dev.thence.index.Scratch;
import dev.thence.index.Sorter;
import dev.thence.index.Spool;
import dev.thence.term.Ids;
import dev.thence.term.Interner;
import dev.thence.term.Segment;
import java.util.List;

/** Turns asserted changes into the rows of a new layer: counts from the closure, then each order of what changed. */
final class Delta implements Workshop.Content {
    private final Snapshot base;
    private final Interner terms;
    private final Sorter counts;
    private final Sorter edges;
    private final Sorter posg;
    private final Sorter ospg;
    private final Sorter gspo;

    /** The spools hold, in order, quads that the base asserts and quads that it does not. */
    Delta(Snapshot base, Interner terms, Spool removed, Spool added, Scratch scratch) {
        this.base = base;
        this.terms = terms;
        counts = Sorter.combining(scratch, Long::sum);
        edges = Sorter.byFirst(scratch, 4);
        posg = Sorter.byFirst(scratch, 2);
        ospg = Sorter.byFirst(scratch, 1);
        gspo = Sorter.byFirst(scratch, 1);
        Maintenance maintenance =
                new Maintenance(base.cursor(Index.EDGES), base.cursor(Index.POSG), removed, added, counts);
        if (base.layers().isEmpty()) {
            maintenance.addAxioms();
        }
        maintenance.run(edges);
    }

    @Override
    public List<Rows> rows(Index index) {
        return List.of(
                switch (index) {
                    case SPOG -> tallies();
                    case POSG -> posg.sorted();
                    case OSPG -> ospg.sorted();
                    case GSPO -> gspo.sorted();
                    case EDGES -> edges.sorted();
                    case TERM_HASHES, TERM_BLOCKS -> throw new IllegalArgumentException(index.name());
                });
    }

    /** The new tallies. Reading them feeds the other orders, which hear only of quads whose level changed. */
    private Rows tallies() {
        Rows change = counts.sorted();
        Cursor old = base.cursor(Index.SPOG);
        return new Rows() {
            @Override
            public boolean next() {
                if (!change.next()) {
                    return false;
                }
                copy(change);
                long before = old.getOnward(k0, k1, k2, k3);
                value = Tally.plus(before, change.value);
                int level = Tally.level(value);
                if (level != Tally.level(before)) {
                    posg.add(k1, k2, k0, k3, level);
                    ospg.add(k2, k0, k1, k3, level);
                    if (k3 != Ids.NONE) {
                        gspo.add(k3, k0, k1, k2, level);
                    }
                }
                return true;
            }
        };
    }

    @Override
    public void terms(Segment.Builder out) {
        terms.copyTo(out);
    }

    @Override
    public int termCount() {
        return terms.waiting();
    }

    @Override
    public long weight() {
        return counts.size() + terms.waiting();
    }
}
