package dev.thence.sparql.data;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.IRI;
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
    /** What a transaction that must notice conflicts is told of a query's reads. */
    public enum ReadTracking {
        NOTHING,
        /** The query's patterns as they are written, which costs nothing while it runs. */
        PATTERNS,
        /** Each seek. That makes for the fewest conflicts, but the query must then join by seeks. */
        SEEKS
    }

    /**
     * How a snapshot is seen.
     *
     * @param union whether the default graph is the union of all graphs, where the query does not name it
     * @param hidden graphs that are seen only where the query names them
     * @param observer is told of the reads that are tracked
     * @param relations whether GeoSPARQL's relations are computed, if the store's setting asks for that
     */
    public record View(
            Regime regime,
            boolean union,
            List<IRI> hidden,
            ReadTracking watch,
            Consumer<QuadPattern> observer,
            boolean relations) {}

    private static final int MAX_OBJECTS_SEEN = 20_000;

    private final Snapshot snapshot;
    private final View view;

    private final GraphSource defaults;
    private final GraphSource named;
    /** The pseudo-graphs among the {@code FROM NAMED} clauses. */
    private final List<Value> namedPseudoGraphs = new ArrayList<>(0);

    public QueryDataset(Snapshot snapshot, View view, @Nullable Dataset dataset) {
        this.snapshot = snapshot;
        this.view = view;

        if (dataset == null
                || (dataset.getDefaultGraphs().isEmpty()
                        && dataset.getNamedGraphs().isEmpty())) {
            defaults = usualDefault();
            named = source(hiding(GraphSet.NAMED), false, null);
            return;
        }
        defaults = defaultOf(dataset.getDefaultGraphs());
        // This is how RDF4J spells WITH, which replaces the default graph and leaves the named ones.
        boolean with = dataset.getNamedGraphs().isEmpty()
                && dataset.getDefaultInsertGraph() != null
                && dataset.getDefaultGraphs().equals(Set.of(dataset.getDefaultInsertGraph()));
        List<@Nullable Value> names = new ArrayList<>();
        for (IRI name : dataset.getNamedGraphs()) {
            if (pseudoGraph(name) != null) {
                namedPseudoGraphs.add(name);
            } else if (!isUnnamedGraph(name)) {
                names.add(name);
            }
        }
        named = with
                ? source(hiding(GraphSet.NAMED), false, null)
                : source(GraphSet.of(dictionary(), names), false, names);
    }

    @SuppressWarnings("deprecation") // Programs written for Sesame still name the unnamed graph its way.
    public static boolean isUnnamedGraph(@Nullable Value name) {
        return name == null || RDF4J.NIL.equals(name) || SESAME.NIL.equals(name);
    }

    private GraphSource source(GraphSet graphs, boolean merged, @Nullable List<@Nullable Value> names) {
        return new GraphSource(
                snapshot, view, new GraphSource.Content(graphs, view.regime(), merged, false, false), names);
    }

    private GraphSet hiding(GraphSet graphs) {
        return view.hidden().isEmpty() ? graphs : graphs.hiding(dictionary(), view.hidden());
    }

    private GraphSource usualDefault() {
        return view.union() ? source(hiding(GraphSet.ALL), true, null) : unnamed();
    }

    private GraphSource unnamed() {
        return source(GraphSet.of(Ids.NONE), true, Collections.singletonList(null));
    }

    /**
     * The merge of what the {@code FROM} clauses name. GraphDB's two names add no graph, but choose among the triples.
     */
    private GraphSource defaultOf(Set<IRI> clauses) {
        List<@Nullable Value> names = new ArrayList<>();
        Set<PseudoGraph> special = EnumSet.noneOf(PseudoGraph.class);
        for (IRI name : clauses) {
            PseudoGraph pseudo = isUnnamedGraph(name) ? PseudoGraph.UNNAMED : pseudoGraph(name);
            if (pseudo == null || pseudo == PseudoGraph.UNNAMED) {
                names.add(pseudo == null ? name : null);
            } else {
                special.add(pseudo);
            }
        }
        GraphSource all = special.remove(PseudoGraph.UNION)
                ? source(hiding(names.contains(null) ? GraphSet.ALL : GraphSet.NAMED), true, null)
                : names.isEmpty() && !special.isEmpty()
                        ? usualDefault()
                        : source(GraphSet.of(dictionary(), names), true, names);
        return special.size() == 1 ? all.only(special.iterator().next()) : all;
    }

    /** What a graph's name stands for, if it is not a graph's. */
    public @Nullable PseudoGraph pseudoGraph(Value name) {
        return PseudoGraph.of(name, each -> snapshot.hasGraph(dictionary().id(each)));
    }

    /** The pseudo-graphs that {@code GRAPH ?g} goes through, besides the named graphs. */
    public List<Value> namedPseudoGraphs() {
        return namedPseudoGraphs;
    }

    public GraphSource sourceOf(Pattern.Triple pattern) {
        return pattern.inTerm()
                ? new GraphSource(
                        snapshot, view, new GraphSource.Content(GraphSet.ALL, Regime.SIMPLE, false, false, true), null)
                : source(pattern.graph());
    }

    /** Where a pattern with this term for its graph is matched. Null is the default graph. */
    public GraphSource source(@Nullable Term graph) {
        PseudoGraph pseudo = graph instanceof Constant name ? pseudoGraph(name.value()) : null;
        if (pseudo == null) {
            return graph == null ? defaults : named;
        }
        return switch (pseudo) {
            case UNNAMED -> unnamed();
            case UNION -> source(named.content().graphs(), true, named.names());
            case EXPLICIT, IMPLICIT -> usualDefault().only(pseudo);
        };
    }

    public Snapshot snapshot() {
        return snapshot;
    }

    public Dictionary dictionary() {
        return snapshot.dictionary();
    }

    /** Whether some graph has a triple with a predicate. */
    public boolean hasPredicate(Value predicate) {
        return new QuadPattern(null, predicate, null, null, view.regime())
                .scan(snapshot)
                .next();
    }

    /** Whether a look at a pattern's objects shows that none is a literal. It gives up if they are many. */
    public boolean hasNoLiterals(Pattern.Triple pattern) {
        if (isObserved() || pattern.inTerm() || !(pattern.predicate() instanceof Constant)) {
            return false;
        }
        Scan scan = new Scan(snapshot, view.regime(), GraphSet.ALL, true)
                .open(defaults.id(pattern, 0), defaults.id(pattern, 1), Scan.ANY, Scan.ANY);
        int seen = 0;
        for (long least = 0; scan.from(least); least = scan.get(2) + 1) {
            if (Ids.isObjectOnly(scan.get(2)) || ++seen > MAX_OBJECTS_SEEN) {
                return false;
            }
        }
        return true;
    }

    public boolean isNamedGraph(long graph) {
        return graph != Ids.NONE
                && named.content().graphs().contains(graph, true)
                && (named.names() != null || snapshot.hasGraph(graph));
    }

    /** The named graphs, each of which is found only when it is asked for. */
    public PrimitiveIterator.OfLong namedGraphs() {
        List<@Nullable Value> names = named.names();
        return (names == null
                        ? snapshot.graphs()
                                .filter(graph -> named.content().graphs().contains(graph, false))
                        : names.stream()
                                .mapToLong(name -> dictionary().id(requireNonNull(name)))
                                .filter(id -> id != Ids.NONE))
                .iterator();
    }

    /** Whether a pattern such as {@code ?a geo:sfWithin ?b} also matches what the geometries say. */
    public boolean computesRelations() {
        return view.relations() && !Setting.GEO_RELATIONS.in(snapshot.summary()).equals(Setting.GEO_RELATIONS.usual());
    }

    /** Whether each seek must be reported. */
    public boolean isObserved() {
        return view.watch() == ReadTracking.SEEKS;
    }

    /** The default graph's triples by RDF4J's interface, for the functions that users register. */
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
                        graphs.length == 0 ? defaults.names() : Arrays.asList(graphs),
                        defaults.content().regime());
                view.observer().accept(pattern);
                return new StatementIteration(snapshot, pattern.scan(snapshot, graphs.length == 0), () -> {});
            }

            @Override
            public ValueFactory getValueFactory() {
                return SimpleValueFactory.getInstance();
            }
        };
    }
}
