package dev.thence.query;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.store.Graphs;
import dev.thence.store.QuadPattern;
import dev.thence.store.Scan;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import dev.thence.term.Ids;
import dev.thence.text.Hits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.LookAheadIteration;
import org.eclipse.rdf4j.common.transaction.QueryEvaluationMode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.model.vocabulary.SESAME;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.DescribeOperator;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.eclipse.rdf4j.query.algebra.evaluation.federation.FederatedServiceResolver;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.DefaultEvaluationStrategy;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.QueryEvaluationContext;
import org.eclipse.rdf4j.query.algebra.evaluation.iterator.DescribeIteration;
import org.jspecify.annotations.Nullable;

/** One run of one query over one snapshot, read as an iteration of its answers. Closing it closes the snapshot. */
public final class Evaluation extends LookAheadIteration<BindingSet> {
    /**
     * How to evaluate.
     *
     * @param union whether the default graph, where no dataset is given, is the union of all graphs or the unnamed one
     * @param mode whether operators take only the types that SPARQL demands, or RDF4J's further ones
     * @param hidden a graph that is read only where the query names it, if it is not null
     * @param observer hears of every pattern that is read, if it is not null
     * @param text the store whose text index serves the snapshot, if it is not null
     */
    public record Settings(
            Regime regime,
            boolean union,
            QueryEvaluationMode mode,
            Budget budget,
            FederatedServiceResolver services,
            @Nullable Consumer<QuadPattern> observer,
            @Nullable IRI hidden,
            @Nullable Store text) {
        /** For queries that the store puts to itself: over all graphs, and reaching no other server. */
        public Settings(Regime regime, Budget budget) {
            this(
                    regime,
                    true,
                    QueryEvaluationMode.STRICT,
                    budget,
                    url -> {
                        throw new InputException("SERVICE cannot be used here");
                    },
                    null,
                    null,
                    null);
        }
    }

    final Row row;
    final Budget.Meter meter;

    private final Snapshot snapshot;
    private final Settings settings;
    private final BindingSet given;
    /** Null for all the graphs, or all the named ones. */
    private final @Nullable List<@Nullable Value> defaultNames;

    private final @Nullable List<@Nullable Value> namedNames;
    private final Graphs defaultGraphs;
    private final Graphs namedGraphs;
    private final Set<CloseableIteration<?>> adopted = ConcurrentHashMap.newKeySet(1);
    private @Nullable QueryEvaluationContext context;
    private @Nullable String nonce;
    private @Nullable Operator root;
    private String[] names = new String[0];
    private int[] slots = new int[0];
    private boolean opened;

    private Evaluation(Snapshot snapshot, Settings settings, @Nullable Dataset dataset, BindingSet given) {
        this.snapshot = snapshot;
        this.settings = settings;
        this.given = given;
        meter = new Budget.Meter(settings.budget);
        row = new Row(snapshot.dictionary(), meter);
        if (dataset == null
                || (dataset.getDefaultGraphs().isEmpty()
                        && dataset.getNamedGraphs().isEmpty())) {
            defaultNames = settings.union ? null : Collections.singletonList(null);
            namedNames = null;
        } else {
            defaultNames = graphNames(dataset.getDefaultGraphs());
            // WITH replaces the default graph and leaves the named graphs as they are.
            boolean with = dataset.getNamedGraphs().isEmpty()
                    && dataset.getDefaultGraphs().equals(Collections.singleton(dataset.getDefaultInsertGraph()));
            namedNames = with ? null : graphNames(dataset.getNamedGraphs());
        }
        defaultGraphs =
                defaultNames == null ? unlessHidden(Graphs.ALL) : Graphs.of(snapshot.dictionary(), defaultNames);
        namedGraphs = namedNames == null
                ? unlessHidden(Graphs.NAMED)
                : Graphs.of(
                        snapshot.dictionary(),
                        namedNames.stream().filter(Objects::nonNull).toList());
    }

    private Graphs unlessHidden(Graphs graphs) {
        long hidden = settings.hidden == null ? Ids.NONE : snapshot.dictionary().id(settings.hidden);
        return hidden == Ids.NONE ? graphs : graphs.hiding(hidden);
    }

    @SuppressWarnings("deprecation") // The older name for the unnamed graph is still in users' queries.
    private static List<@Nullable Value> graphNames(Set<IRI> graphs) {
        List<@Nullable Value> names = new ArrayList<>();
        for (IRI graph : graphs) {
            names.add(RDF4J.NIL.equals(graph) || SESAME.NIL.equals(graph) ? null : graph);
        }
        return names;
    }

    /** Compiles a query, and takes over the caller's hold on the snapshot. */
    public static CloseableIteration<BindingSet> start(
            Snapshot snapshot, Settings settings, TupleExpr query, @Nullable Dataset dataset, BindingSet given) {
        Evaluation evaluation =
                new Evaluation(snapshot, settings, dataset == null ? Sparql.datasetOf(query) : dataset, given);
        try {
            TupleExpr expr = query instanceof QueryRoot top ? top.getArg() : query;
            if (expr instanceof DescribeOperator describe) {
                evaluation.compile(describe.getArg());
                return new DescribeIteration(evaluation, evaluation.strategy(), describe.getBindingNames(), given) {
                    private final Snapshot held = snapshot.retain();

                    @Override
                    protected void handleClose() {
                        try (held;
                                evaluation) {
                            super.handleClose();
                        }
                    }
                };
            }
            evaluation.compile(expr);
            return evaluation;
        } catch (RuntimeException | StackOverflowError e) {
            evaluation.close();
            throw e;
        }
    }

    private void compile(TupleExpr expr) {
        Scope scope = new Scope(row, new HashMap<>(), given(), given(), given(), Scope.DEFAULT_GRAPH, false);
        given().forEach(name -> scope.slots().put(name, row.constant(given.getValue(name))));
        root = new Compiler(this).compile(expr, scope);
        Set<String> output = Variables.possible(expr);
        names = output.toArray(new String[0]);
        slots = scope.slots(output);
    }

    @Override
    protected @Nullable BindingSet getNextElement() {
        Operator top = requireNonNull(root);
        if (!opened) {
            opened = true;
            top.open();
        }
        if (!top.next()) {
            return null;
        }
        @Nullable Value[] values = new Value[slots.length];
        for (int i = 0; i < slots.length; i++) {
            values[i] = row.value(slots[i]);
        }
        return new Solution(names, values);
    }

    /** The operators as a tree, with the rows expected of each scan and the rows that each has given so far. */
    public String plan() {
        StringBuilder out = new StringBuilder();
        requireNonNull(root).describe(out, "");
        return out.toString();
    }

    @Override
    protected void handleClose() {
        try (snapshot;
                meter) {
            adopted.forEach(CloseableIteration::close);
        }
    }

    /** The variables that the caller has bound. They are constants throughout the query. */
    Set<String> given() {
        return given.isEmpty()
                ? Set.of()
                : given.getBindingNames().stream()
                        .filter(name -> given.getValue(name) != null)
                        .collect(Collectors.toSet());
    }

    Scan newScan(boolean named) {
        return new Scan(snapshot, settings.regime, named ? namedGraphs : defaultGraphs, !named);
    }

    Hits search(String text) {
        if (settings.text == null) {
            throw new InputException("text search cannot be used here");
        }
        return settings.text.search(snapshot, text, meter);
    }

    /** The dataset's named graphs, or just the given one if it is bound and among them. */
    PrimitiveIterator.OfLong namedGraphs(long only) {
        observe(null, null, null, true, row.term(only));
        if (only != Row.UNBOUND) {
            return LongStream.of(only)
                    .filter(graph ->
                            namedGraphs.contains(graph, true) && (namedNames != null || snapshot.hasGraph(graph)))
                    .iterator();
        }
        return namedNames == null
                ? snapshot.graphs()
                        .filter(graph -> namedGraphs.contains(graph, false))
                        .iterator()
                : namedNames.stream()
                        .filter(Objects::nonNull)
                        .mapToLong(row::idOf)
                        .iterator();
    }

    QueryEvaluationMode mode() {
        return settings.mode;
    }

    boolean isObserved() {
        return settings.observer != null;
    }

    void observe(@Nullable Value s, @Nullable Value p, @Nullable Value o, boolean named, @Nullable Value graph) {
        if (settings.observer != null) {
            settings.observer.accept(new QuadPattern(
                    s, p, o, graph != null ? List.of(graph) : named ? namedNames : defaultNames, settings.regime));
        }
    }

    /** Sees that an iteration is closed when the evaluation is. */
    <T> CloseableIteration<T> adopt(CloseableIteration<T> iteration) {
        adopted.add(iteration);
        return iteration;
    }

    void dismiss(CloseableIteration<?> iteration) {
        adopted.remove(iteration);
        iteration.close();
    }

    /** Text that is different in every evaluation. */
    String nonce() {
        nonce = nonce == null ? UUID.randomUUID().toString() : nonce;
        return nonce;
    }

    QueryEvaluationContext context() {
        context = context == null ? new QueryEvaluationContext.Minimal(null) : context;
        return context;
    }

    /** RDF4J's own evaluator, over the default graph. */
    DefaultEvaluationStrategy strategy() {
        return new DefaultEvaluationStrategy(tripleSource(), null, settings.services);
    }

    TripleSource tripleSource() {
        return new TripleSource() {
            @Override
            public CloseableIteration<? extends Statement> getStatements(
                    @Nullable Resource s, @Nullable IRI p, @Nullable Value o, Resource... graphs) {
                settings.budget.check();
                QuadPattern pattern = new QuadPattern(
                        s, p, o, graphs.length == 0 ? defaultNames : Arrays.asList(graphs), settings.regime);
                if (settings.observer != null) {
                    settings.observer.accept(pattern);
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
