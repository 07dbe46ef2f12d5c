package dev.thence.sparql.data;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.io.Quads;
import dev.thence.limit.Budget;
import dev.thence.quad.Graphs;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.store.QuadPattern;
import dev.thence.store.Snapshot;
import dev.thence.term.Dictionary;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.model.vocabulary.SESAME;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.jspecify.annotations.Nullable;

/** The default graph and the named graphs that one evaluation reads. */
public final class QueryDataset {
    /**
     * How a snapshot is seen.
     *
     * @param union whether the default graph is the union of all graphs, where the query does not name it
     * @param hidden a graph that is seen only where the query names it
     * @param observer told of every pattern that is read, for a transaction that must notice conflicts
     */
    public record View(
            Regime regime,
            boolean union,
            @Nullable IRI hidden,
            @Nullable Consumer<QuadPattern> observer) {}

    private static final int MOST_OBJECTS_SEEN = 20_000;

    private final Snapshot snapshot;
    private final View view;

    /** Null is all graphs. A null in the list is the unnamed graph. */
    private final @Nullable List<@Nullable Value> defaultNames;

    private final @Nullable List<@Nullable Value> namedNames;

    private final Graphs defaultGraphs;
    private final Graphs namedGraphs;

    public QueryDataset(Snapshot snapshot, View view, @Nullable Dataset dataset) {
        this.snapshot = snapshot;
        this.view = view;
        if (dataset == null
                || (dataset.getDefaultGraphs().isEmpty()
                        && dataset.getNamedGraphs().isEmpty())) {
            defaultNames = view.union() ? null : Collections.singletonList(null);
            namedNames = null;
        } else {
            defaultNames = names(dataset.getDefaultGraphs());
            // This is how RDF4J spells WITH, which replaces the default graph and leaves the named ones.
            boolean with = dataset.getNamedGraphs().isEmpty()
                    && dataset.getDefaultInsertGraph() != null
                    && dataset.getDefaultGraphs().equals(Set.of(dataset.getDefaultInsertGraph()));
            namedNames = with
                    ? null
                    : names(dataset.getNamedGraphs()).stream()
                            .filter(Objects::nonNull)
                            .toList();
        }
        long hidden = view.hidden() == null ? Ids.NONE : dictionary().id(view.hidden());
        defaultGraphs = defaultNames == null ? hiding(Graphs.ALL, hidden) : Graphs.of(dictionary(), defaultNames);
        namedGraphs = namedNames == null ? hiding(Graphs.NAMED, hidden) : Graphs.of(dictionary(), namedNames);
    }

    @SuppressWarnings("deprecation") // Programs written for Sesame still name the unnamed graph its way.
    public static boolean isUnnamedGraph(@Nullable Value name) {
        return name == null || RDF4J.NIL.equals(name) || SESAME.NIL.equals(name);
    }

    private static List<@Nullable Value> names(Set<IRI> graphs) {
        List<@Nullable Value> names = new ArrayList<>();
        for (IRI graph : graphs) {
            names.add(isUnnamedGraph(graph) ? null : graph);
        }
        return names;
    }

    private static Graphs hiding(Graphs graphs, long hidden) {
        return hidden == Ids.NONE ? graphs : graphs.hiding(hidden);
    }

    public Snapshot snapshot() {
        return snapshot;
    }

    public Dictionary dictionary() {
        return snapshot.dictionary();
    }

    public long id(Constant constant) {
        return dictionary().id(constant.value());
    }

    public Regime regime() {
        return view.regime();
    }

    /** A scan of the named graphs, or of the default graph, in which a triple counts once. */
    public Scan scan(boolean named) {
        return new Scan(snapshot, view.regime(), named ? namedGraphs : defaultGraphs, !named);
    }

    /** Whether a look at a pattern's objects shows that none is a literal. It gives up if they are many. */
    public boolean hasNoLiterals(Pattern.Triple pattern) {
        if (isObserved() || !(pattern.predicate() instanceof Constant predicate)) {
            return false;
        }
        Scan scan = new Scan(snapshot, regime(), Graphs.ALL, true)
                .open(
                        pattern.subject() instanceof Constant subject ? id(subject) : Scan.ANY,
                        id(predicate),
                        Scan.ANY,
                        Scan.ANY);
        int seen = 0;
        for (long least = 0; scan.from(least); least = scan.get(2) + 1) {
            if (Ids.isLiteral(scan.get(2)) || ++seen > MOST_OBJECTS_SEEN) {
                return false;
            }
        }
        return true;
    }

    public boolean isNamedGraph(long graph) {
        return graph != Ids.NONE
                && namedGraphs.contains(graph, true)
                && (namedNames != null || snapshot.hasGraph(graph));
    }

    public long[] namedGraphs() {
        return namedNames == null
                ? snapshot.graphs()
                        .filter(graph -> namedGraphs.contains(graph, false))
                        .toArray()
                : namedNames.stream()
                        .mapToLong(name -> dictionary().id(requireNonNull(name)))
                        .filter(id -> id != Ids.NONE)
                        .toArray();
    }

    public boolean isObserved() {
        return view.observer() != null;
    }

    /** Reports a pattern as read. Null is any term. A pattern that nothing could ever match is left out. */
    public void observe(
            @Nullable Value subject,
            @Nullable Value predicate,
            @Nullable Value object,
            boolean named,
            @Nullable Value graph) {
        Consumer<QuadPattern> observer = view.observer();
        if (observer != null
                && !(subject instanceof Literal)
                && (predicate == null || predicate.isIRI())
                && !(graph instanceof Literal)) {
            List<@Nullable Value> graphs =
                    graph != null ? List.of((Resource) graph) : named ? namedNames : defaultNames;
            observer.accept(new QuadPattern((Resource) subject, (IRI) predicate, object, graphs, view.regime()));
        }
    }

    /** The same triples by RDF4J's interface, for the functions that users register and for {@code DESCRIBE}. */
    public TripleSource triples(Budget budget) {
        return new TripleSource() {
            @Override
            public CloseableIteration<? extends Statement> getStatements(
                    @Nullable Resource subject, @Nullable IRI predicate, @Nullable Value object, Resource... graphs) {
                budget.check();
                QuadPattern pattern = new QuadPattern(
                        subject,
                        predicate,
                        object,
                        graphs.length == 0 ? defaultNames : Arrays.asList(graphs),
                        view.regime());
                if (view.observer() != null) {
                    view.observer().accept(pattern);
                }
                return new Quads(snapshot, pattern.scan(snapshot, graphs.length == 0), () -> {});
            }

            @Override
            public ValueFactory getValueFactory() {
                return SimpleValueFactory.getInstance();
            }
        };
    }
}
