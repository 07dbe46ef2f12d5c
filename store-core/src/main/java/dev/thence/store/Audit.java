package dev.thence.store;

import dev.thence.StoreException;
import dev.thence.closure.Maintenance;
import dev.thence.closure.Tally;
import dev.thence.index.Cursor;
import dev.thence.index.Index;
import dev.thence.index.Merge;
import dev.thence.index.Rows;
import dev.thence.index.Scratch;
import dev.thence.index.Sorter;
import dev.thence.index.Spool;
import dev.thence.term.Ids;
import java.util.List;
import java.util.function.Consumer;

/** Checks a snapshot: every checksum, that the dictionary and the orders agree, and every count against a recount. */
final class Audit {
    private final Snapshot snapshot;
    private final Scratch scratch;
    private final Consumer<String> faults;

    Audit(Snapshot snapshot, Scratch scratch, Consumer<String> faults) {
        this.snapshot = snapshot;
        this.scratch = scratch;
        this.faults = faults;
    }

    void run() {
        try {
            snapshot.layers().forEach(layer -> layer.terms().verify(faults));
            checkOrders();
            checkCounts();
        } catch (StoreException e) {
            faults.accept(String.valueOf(e.getMessage()));
        }
    }

    private void checkOrders() {
        Sorter posg = Sorter.byFirst(scratch, 2);
        Sorter ospg = Sorter.byFirst(scratch, 1);
        Sorter gspo = Sorter.byFirst(scratch, 1);
        for (Rows quad = live(Index.SPOG); quad.next(); ) {
            int level = Tally.level(quad.value);
            posg.add(quad.k1, quad.k2, quad.k0, quad.k3, level);
            ospg.add(quad.k2, quad.k0, quad.k1, quad.k3, level);
            if (quad.k3 != Ids.NONE) {
                gspo.add(quad.k3, quad.k0, quad.k1, quad.k2, level);
            }
        }
        compare(Index.POSG, posg.sorted(), "SPOG");
        compare(Index.OSPG, ospg.sorted(), "SPOG");
        compare(Index.GSPO, gspo.sorted(), "SPOG");
        for (Index index : List.of(Index.SPOG, Index.POSG, Index.OSPG, Index.GSPO)) {
            Cursor cursor = snapshot.cursor(index);
            while (cursor.seek(cursor.k0 + 1, 0, 0, 0)) {
                if (cursor.value != 0) {
                    snapshot.dictionary().term(cursor.k0);
                }
            }
        }
    }

    /** Closes the asserted quads again from nothing, as a load into an empty store would. */
    private void checkCounts() {
        Spool asserted = new Spool(scratch);
        for (Rows quad = live(Index.SPOG); quad.next(); ) {
            if (Tally.isAsserted(quad.value)) {
                asserted.add(quad.k0, quad.k1, quad.k2, quad.k3, 0);
            }
        }
        if (asserted.size() != snapshot.summary().asserted()) {
            faults.accept("SPOG has " + asserted.size() + " asserted quads, and the last commit recorded "
                    + snapshot.summary().asserted());
        }
        Sorter counts = Sorter.combining(scratch, Long::sum);
        Sorter edges = Sorter.byFirst(scratch, 4);
        Maintenance recount =
                new Maintenance(Cursor.over(List.of()), Cursor.over(List.of()), new Spool(scratch), asserted, counts);
        recount.addAxioms();
        recount.run(edges);
        Rows sums = counts.sorted();
        compare(
                Index.SPOG,
                new Rows() {
                    @Override
                    public boolean next() {
                        boolean more = sums.next();
                        copy(sums);
                        value = Tally.plus(0, value);
                        return more;
                    }
                },
                "a recount");
        compare(Index.EDGES, edges.sorted(), "a recount");
    }

    private Rows live(Index index) {
        return new Merge(List.of(snapshot.cursor(index)), Merge.NEWEST, true);
    }

    private void compare(Index index, Rows expected, String witness) {
        Rows difference = new Merge(List.of(live(index), expected), (stored, right) -> stored ^ right, true);
        if (difference.next()) {
            String first = List.of(difference.k0, difference.k1, difference.k2, difference.k3)
                    .toString();
            long rows = 1;
            while (difference.next()) {
                rows++;
            }
            faults.accept(index + " disagrees with " + witness + " on " + rows + " rows, the first with ids " + first);
        }
    }
}
