package dev.thence.store;

import dev.thence.StoreException;
import dev.thence.closure.Tally;
import dev.thence.index.Cursor;
import dev.thence.index.Index;
import dev.thence.index.Rows;
import dev.thence.index.RunFile;
import dev.thence.index.Scratch;
import dev.thence.index.Sorter;
import dev.thence.index.Spool;
import dev.thence.journal.Summary;
import dev.thence.term.Dictionary;
import dev.thence.term.Ids;
import dev.thence.term.Interner;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes to one snapshot, not yet committed. Writes only queue up; when somebody needs to read, the queue becomes a
 * layer of the draft's own, closure included. New terms get ids that hold in this draft alone, so a rollback leaves
 * nothing behind, and a draft whose base is no longer the latest is {@linkplain #replayOn replayed}.
 */
final class Draft implements AutoCloseable {
    /** The low bit of a queued write's value says whether it adds; the rest says when. The greatest value wins. */
    private static final int ADD = 1;

    private final Workshop workshop;
    private final Snapshot base;
    private final Scratch scratch;
    private final Interner terms;
    private Snapshot view;
    private @Nullable Sorter queue;
    /** Every write that has left the queue, even one that changed nothing here: on another base it might. */
    private final List<Spool> applied = new ArrayList<>();

    /** Those of them that changed something. */
    private final List<Spool> effective = new ArrayList<>();

    private long clock = 2;
    private boolean lastWasAdd;
    private boolean queueAdds;
    private boolean ordered = true;
    private boolean ownsRun;
    private long addedQuads;
    private long removedQuads;

    /** Takes over the caller's hold on the base. */
    Draft(Workshop workshop, Snapshot base) {
        this.workshop = workshop;
        this.base = base;
        this.view = base.retain();
        this.scratch = workshop.scratch();
        this.terms = new Interner(base.dictionary(), workshop.tuning().workBytes() / 2);
    }

    Snapshot base() {
        return base;
    }

    Interner terms() {
        return terms;
    }

    long addedQuads() {
        return addedQuads;
    }

    long removedQuads() {
        return removedQuads;
    }

    boolean hasWrites() {
        return queue != null || !applied.isEmpty();
    }

    /** Whether the view has a run that no manifest names. If not, its own layers lie on top of all the base's. */
    boolean ownsRun() {
        return ownsRun;
    }

    /** While order is off, writes count as simultaneous, and adding a quad wins over removing it. */
    void setOrdered(boolean isOrdered) {
        ordered = isOrdered;
        clock += 2;
    }

    void write(long s, long p, long o, long g, boolean add) {
        if (ordered && lastWasAdd && !add) {
            clock += 2;
        }
        lastWasAdd = add;
        queueAdds = add || (queueAdds && queue != null);
        if (queue == null) {
            queue = Sorter.combining(scratch, Math::max);
        }
        queue.add(s, p, o, g, add ? clock | ADD : clock);
        if (terms.isFull()) {
            writeTerms();
        }
    }

    private void writeTerms() {
        if (terms.waiting() > 0) {
            stack(new Delta(view, terms, new Spool(scratch), new Spool(scratch), scratch));
        }
        terms.written(view.dictionary());
    }

    /** The base with every write so far. The draft holds it until its next change. */
    Snapshot view() {
        if (queue != null || view.layers().isEmpty()) {
            Spool idle = new Spool(scratch);
            Spool removed = new Spool(scratch);
            Spool added = new Spool(scratch);
            Cursor spog = view.cursor(Index.SPOG);
            Sorter queued = queue == null ? Sorter.combining(scratch, Math::max) : queue;
            queue = null;
            if (queued.size() > workshop.tuning().heapRows()) {
                RunFile.preload();
            }
            for (Rows quad = queued.sorted(); quad.next(); ) {
                boolean add = (quad.value & ADD) != 0;
                boolean changes = add != Tally.isAsserted(spog.getOnward(quad.k0, quad.k1, quad.k2, quad.k3));
                (!changes ? idle : add ? added : removed).add(quad.k0, quad.k1, quad.k2, quad.k3, quad.value & ADD);
            }
            Stream.of(idle, added, removed).filter(writes -> writes.size() > 0).forEach(applied::add);
            Stream.of(removed, added).filter(writes -> writes.size() > 0).forEach(effective::add);
            addedQuads += added.size();
            removedQuads += removed.size();
            if (asserted() > Tally.MOST_QUADS) {
                throw new StoreException("a store holds at most " + Tally.MOST_QUADS + " asserted quads");
            }
            if (added.size() + removed.size() > 0 || view.layers().isEmpty()) {
                stack(new Delta(view, terms, removed, added, scratch));
                terms.written(view.dictionary());
            }
        }
        return view;
    }

    /** As {@link #view}, but it may still show quads whose removal is queued. A series of removals stays one batch. */
    Snapshot viewForRemoval() {
        return queueAdds ? view() : view;
    }

    long asserted() {
        return base.summary().asserted() + addedQuads - removedQuads;
    }

    /** Puts a layer on the view. A run must not lie on heap layers, so it takes their content in. */
    private void stack(Delta delta) {
        List<Layer> layers = view.layers();
        int own = ownsRun ? view.runs() : base.layers().size();
        long weight = delta.weight()
                + layers.subList(own, layers.size()).stream()
                        .mapToLong(Layer::weight)
                        .sum();
        Tuning tuning = workshop.tuning();
        boolean asRun = !layers.isEmpty() && (weight > tuning.heapRows() || (terms.waiting() > 0 && terms.isFull()));
        List<Layer> stacked = asRun
                ? workshop.replaceTop(layers, view.runs(), delta, true)
                : workshop.tidy(workshop.replaceTop(layers, layers.size(), delta, false), own);
        Snapshot previous = view;
        view = new Snapshot(
                stacked,
                new Summary(base.summary().commit(), asserted(), base.summary().namespaces()),
                base.committedTerms());
        stacked.get(stacked.size() - 1).release();
        previous.close();
        ownsRun |= asRun;
    }

    /** Gives the changes that lead from the base to the view. */
    void changes(Changes out) {
        Dictionary all = view().dictionary();
        for (Spool writes : effective) {
            for (Rows quad = writes.rows(); quad.next(); ) {
                out.quad((quad.value & ADD) != 0, all, quad.k0, quad.k1, quad.k2, quad.k3);
            }
        }
    }

    /** Makes the same writes in another draft. */
    void replayOn(Draft other) {
        for (Spool writes : applied) {
            other.setOrdered(false);
            replay(writes.rows(), other);
        }
        if (queue != null) {
            other.setOrdered(false);
            replay(queue.sorted(), other);
            queue = null;
        }
        other.setOrdered(ordered);
    }

    private void replay(Rows quad, Draft other) {
        while (quad.next()) {
            other.write(
                    idIn(other, quad.k0),
                    idIn(other, quad.k1),
                    idIn(other, quad.k2),
                    idIn(other, quad.k3),
                    (quad.value & ADD) != 0);
        }
    }

    private long idIn(Draft other, long id) {
        boolean shared = Ids.serial(id) < base.dictionary().end()
                && base.dictionary().dropped() == other.base.dictionary().dropped();
        return shared ? id : other.terms.intern(terms, id);
    }

    @Override
    public void close() {
        try (scratch) {
            view.close();
            base.close();
        }
    }
}
