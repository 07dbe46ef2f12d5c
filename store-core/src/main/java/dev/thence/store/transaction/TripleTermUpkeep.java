package dev.thence.store.transaction;

import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.TripleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a write set's {@link TripleTerms} in step with its facts. A term is listed before the RDFS closure is worked
 * out, as that reads its parts, and is taken off the list only after every closure has let go of it.
 */
final class TripleTermUpkeep {
    private final Interner terms;
    private final TempSpace tempSpace;
    private final Supplier<Snapshot> view;
    private final Consumer<TripleTermDelta> stack;

    /** The terms that may have lost their last use. */
    private @Nullable Sorter doubted;

    /** The supplier gives the write set's view as it is, and the consumer puts a layer on it. */
    TripleTermUpkeep(Interner terms, TempSpace tempSpace, Supplier<Snapshot> view, Consumer<TripleTermDelta> stack) {
        this.terms = terms;
        this.tempSpace = tempSpace;
        this.view = view;
        this.stack = stack;
    }

    /** Lists the objects of some quads in SPOG order, as far as they are triple terms. */
    void listObjects(RowSpool quads) {
        Sorter objects = Sorter.combining(tempSpace, Math::max);
        for (Rows quad = quads.rows(); quad.next(); ) {
            if (Ids.isTripleTerm(quad.k2)) {
                objects.add(quad.k2, 0, 0, 0, 1);
            }
        }
        list(objects);
    }

    /** Notes that some quads in SPOG order have gone. */
    void doubtObjects(RowSpool quads) {
        for (Rows quad = quads.rows(); quad.next(); ) {
            doubt(quad.k2);
        }
    }

    /** False if the store's own rules have concluded no triple term, and cannot have withdrawn one. */
    boolean mayBeConcluded() {
        Snapshot now = view.get();
        for (Index index : List.of(Index.RULES_OSP, Index.RULES_PATH_OSP)) {
            if (!now.tables(index).isEmpty()) {
                Cursor row = now.cursor(index);
                if (row.seek(Ids.FIRST_TRIPLE_TERM, 0, 0, 0) && Ids.isTripleTerm(row.k0)) {
                    return true;
                }
            }
        }
        return !new TripleTerms(now).isEmpty();
    }

    /** Hears of the changes to the closure of the store's own rules, which may make triple terms, in POSG order. */
    void concluded(List<BatchedRows> changes) {
        Sorter objects = Sorter.combining(tempSpace, Math::max);
        for (Rows facts : changes) {
            while (facts.next()) {
                doubt(facts.k1);
                if (Ids.isTripleTerm(facts.k1) && facts.value != 0) {
                    objects.add(facts.k1, 0, 0, 0, 1);
                }
            }
        }
        list(objects);
    }

    private void doubt(long term) {
        if (Ids.isTripleTerm(term)) {
            doubted = doubted == null ? Sorter.combining(tempSpace, Math::max) : doubted;
            doubted.add(term, 0, 0, 0, 1);
        }
    }

    private void list(Sorter objects) {
        Rows term = objects.sorted();
        // A layer is written whenever the ids that were looked up fill the interner.
        for (boolean more = term.next(); more; ) {
            try (Snapshot before = view.get().retain()) {
                TripleTermDelta delta = new TripleTermDelta(before, terms, tempSpace);
                do {
                    delta.list(term.k0);
                    more = term.next();
                } while (more && !terms.isFull());
                stackUnlessEmpty(delta);
            }
        }
    }

    /** Takes the terms that are no longer used off the list. Each round goes one level deeper into them. */
    void release() {
        while (doubted != null) {
            Rows term = doubted.sorted();
            doubted = null;
            try (Snapshot before = view.get().retain()) {
                TripleTermDelta delta = new TripleTermDelta(before, terms, tempSpace);
                while (term.next()) {
                    doubt(delta.release(term.k0));
                }
                stackUnlessEmpty(delta);
            }
        }
    }

    private void stackUnlessEmpty(TripleTermDelta delta) {
        if (!delta.isEmpty()) {
            stack.accept(delta);
        }
    }
}
