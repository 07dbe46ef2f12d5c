package dev.thence.shacl.data;

import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleView;
import dev.thence.sparql.Evaluation;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.jspecify.annotations.Nullable;

/** The triples that one thread validates, in one state of a store. Lists of ids are always ascending, with no repeats. */
public final class DataGraph implements AutoCloseable {
    /** A list that grows this long counts towards the request's share of the heap. */
    private static final int LONG_LIST = 1 << 16;

    public final Terms terms;
    public final Budget.Meter meter;
    public final Classes classes = new Classes(this);

    private final Snapshot snapshot;
    private final DataScope scope;
    private final GraphSet graphs;
    private final Store store;
    private final Budget budget;
    private final Scan bySubject;

    /** Each predicate has its own scan, which so stays near its last object. */
    private final Long2ObjectMap<Scan> byObject = new Long2ObjectOpenHashMap<>(4);

    /** The nodes that have been {@linkplain #enter entered} and not left are the first {@link #depth} of these. */
    private final List<SubjectTriples> entered = new ArrayList<>(2);

    private int depth;
    private @Nullable SubjectTriples innermost;
    private int longest = LONG_LIST;
    private Evaluation.@Nullable Settings settings;

    /** The caller keeps the snapshot open, which has the regime's facts. The terms may be those of a later state. */
    public DataGraph(Store store, Snapshot snapshot, DataScope scope, Terms terms, Budget budget) {
        this.store = store;
        this.snapshot = snapshot;
        this.scope = scope;
        this.graphs = scope.graphs(snapshot.dictionary());
        this.terms = terms;
        this.budget = budget;
        this.meter = new Budget.Meter(budget);
        this.bySubject = scan();
    }

    public Scan scan() {
        return new Scan(snapshot, scope.regime(), graphs, true);
    }

    /** Whether a graph of the store is part of it. */
    public boolean includes(long graph) {
        return graphs.contains(graph, false);
    }

    /** Reads all of a node's triples at once, as many of its properties are about to be asked for. {@link #leave} ends that. */
    public void enter(long node) {
        if (depth == entered.size()) {
            entered.add(new SubjectTriples(scan()));
        }
        innermost = entered.get(depth++);
        innermost.read(node);
    }

    public void leave() {
        innermost = --depth == 0 ? null : entered.get(depth - 1);
    }

    /** Appends the objects of a subject and a predicate. */
    public void objects(long subject, long predicate, LongArrayList out) {
        if (innermost != null && innermost.areOf(subject)) {
            innermost.objects(predicate, out);
        } else if (!Ids.isObjectOnly(subject)) {
            drain(bySubject.open(subject, predicate, Scan.ANY, Scan.ANY), 2, out);
        }
    }

    /** Appends the subjects of a predicate and an object. */
    public void subjects(long predicate, long object, LongArrayList out) {
        drain(byObject(predicate).open(Scan.ANY, predicate, object, Scan.ANY), 0, out);
    }

    private Scan byObject(long predicate) {
        Scan scan = byObject.get(predicate);
        if (scan == null) {
            scan = scan();
            byObject.put(predicate, scan);
        }
        return scan;
    }

    private void drain(Scan scan, int place, LongArrayList out) {
        meter.tick();
        while (scan.next()) {
            meter.tick();
            out.add(scan.get(place));
        }
        account(out.size());
    }

    /** Notes that so many ids are in one list. */
    void account(int length) {
        if (length > longest) {
            meter.hold(4L * Long.BYTES * (length - longest));
            longest = length;
        }
    }

    /** Gives each triple that matches a pattern. The action must not read this graph. */
    public void each(long subject, long predicate, long object, TripleView.Triples action) {
        Scan scan = subject == Scan.ANY ? byObject(predicate) : bySubject;
        for (scan.open(subject, predicate, object, Scan.ANY); scan.next(); ) {
            meter.tick();
            action.accept(scan.get(0), scan.get(1), scan.get(2));
        }
    }

    /** Whether some triple matches a pattern. */
    public boolean has(long subject, long predicate, long object) {
        return (subject == Scan.ANY ? byObject(predicate) : bySubject)
                .open(subject, predicate, object, Scan.ANY)
                .next();
    }

    /** Whether a node is the subject or the object of some triple. */
    public boolean hasNode(long node) {
        return has(node, Scan.ANY, Scan.ANY) || has(Scan.ANY, Scan.ANY, node);
    }

    /** Gives the solutions of a query, some of whose variables are bound. */
    public void query(Query query, Map<String, Value> bound, Consumer<BindingSet> out) {
        settings =
                settings == null ? Evaluation.Settings.local(scope.regime(), scope.hidden(), store, budget) : settings;
        MapBindingSet given = new MapBindingSet();
        bound.forEach(given::addBinding);
        try (CloseableIteration<BindingSet> solutions =
                Evaluation.start(snapshot.retain(), settings, query, scope.dataset(), given)) {
            solutions.forEachRemaining(out);
        }
    }

    @Override
    public void close() {
        meter.close();
    }
}
