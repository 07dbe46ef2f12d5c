package dev.thence.semantics;

import dev.thence.Regime;
import dev.thence.query.Budget;
import dev.thence.store.Graphs;
import dev.thence.store.Scan;
import dev.thence.store.Snapshot;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.Value;

/** The union of a snapshot's graphs under one regime, for checks that are written for the reader more than for speed. */
final class View {
    /** Takes a triple. */
    @FunctionalInterface
    interface Triples {
        void accept(long s, long p, long o);
    }

    static final long ANY = Scan.ANY;

    private final Snapshot snapshot;
    private final Regime regime;
    private final Budget budget;
    private final Scan probe;

    View(Snapshot snapshot, Regime regime, Budget budget) {
        this.snapshot = snapshot;
        this.regime = regime;
        this.budget = budget;
        this.probe = new Scan(snapshot, regime, Graphs.ALL, true);
    }

    long id(Value term) {
        return snapshot.dictionary().id(term);
    }

    Value term(long id) {
        return snapshot.dictionary().term(id);
    }

    List<Value> terms(long... ids) {
        return Arrays.stream(ids).mapToObj(this::term).toList();
    }

    Fact fact(long s, long p, long o) {
        return new Fact(term(s), term(p), term(o));
    }

    boolean holds(long s, long p, long o) {
        return probe.open(s, p, o, ANY).next();
    }

    long[] objects(long s, long p) {
        return list(probe.open(s, p, ANY, ANY), 2);
    }

    long[] subjects(long p, long o) {
        return list(probe.open(ANY, p, o, ANY), 0);
    }

    private static long[] list(Scan scan, int place) {
        LongArrayList ids = new LongArrayList(2);
        while (scan.next()) {
            ids.add(scan.get(place));
        }
        return ids.toLongArray();
    }

    /** The action may read this view too. */
    void each(long s, long p, long o, Triples action) {
        Scan scan = new Scan(snapshot, regime, Graphs.ALL, true).open(s, p, o, ANY);
        for (int seen = 0; scan.next(); seen++) {
            if ((seen & 1023) == 0) {
                budget.check();
            }
            action.accept(scan.get(0), scan.get(1), scan.get(2));
        }
    }
}
