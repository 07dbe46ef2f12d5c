package dev.thence.sail;

import dev.thence.Regime;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.keep.OwnShapes;
import dev.thence.shacl.rule.ShapeRules;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.StatementIteration;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.StoreLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.CloseableIteratorIteration;
import org.eclipse.rdf4j.common.transaction.QueryEvaluationMode;
import org.eclipse.rdf4j.common.transaction.TransactionSetting;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Namespace;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleNamespace;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.QueryLanguage;
import org.eclipse.rdf4j.query.algebra.Add;
import org.eclipse.rdf4j.query.algebra.Copy;
import org.eclipse.rdf4j.query.algebra.Move;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UpdateExpr;
import org.eclipse.rdf4j.query.explanation.Explanation;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.sail.SailException;
import org.eclipse.rdf4j.sail.UpdateContext;
import org.eclipse.rdf4j.sail.helpers.AbstractNotifyingSailConnection;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A connection to a {@link ThenceSail}. A transaction sees its own writes and what follows from them. Writes change
 * asserted statements only, and listeners hear of those only.
 */
public final class ThenceConnection extends AbstractNotifyingSailConnection {

    private final ThenceSail sail;
    private final Store store;
    private final ConnectionState state;

    private final AtomicInteger results = new AtomicInteger();
    private Regime regime;

    private final PreparedQueries prepared = new PreparedQueries();
    private volatile Budget budget = Budget.unlimited();
    private @Nullable QueryEvaluationMode mode;

    /** Set during ADD, COPY and MOVE, which carry asserted statements only. */
    private boolean carrying;

    private final ListenerNotifier notices =
            new ListenerNotifier(this::notifyStatementAdded, this::notifyStatementRemoved);

    ThenceConnection(ThenceSail sail, Store store) {
        super(sail);
        this.sail = sail;
        this.store = store;
        this.state = new ConnectionState(store);
        this.regime = sail.getRegime();
    }

    /** The regime of reads that include inferred statements. */
    public Regime getRegime() {
        return regime;
    }

    public void setRegime(Regime regime) {
        this.regime = regime;
    }

    /** Puts all later work on this connection under one budget. */
    @InternalUseOnly
    public void setBudget(Budget budget) {
        this.budget = budget;
    }

    Budget budget() {
        return budget;
    }

    /** Makes reads outside a transaction see this snapshot, which the caller keeps open for as long. */
    @InternalUseOnly
    public void readFrom(Snapshot snapshot) {
        state.pinned = snapshot;
    }

    /** Begins a serializable transaction that cannot conflict, because other commits wait until it ends. */
    public void beginExclusive() {
        state.beginBy(cancellation -> store.begin(Isolation.EXCLUSIVE, cancellation), this);
    }

    /**
     * As {@link #beginExclusive}, but after so long a waiting writer may go first, and the commit can then conflict.
     */
    @InternalUseOnly
    public void beginYielding(Duration patience) {
        state.beginBy(cancellation -> store.beginYielding(patience, cancellation), this);
    }

    /**
     * Adds files and folders to the active transaction, as the {@code load} command reads them. This is several times
     * faster than adding their statements, and listeners do not hear of each. If it throws, roll back.
     */
    public void load(List<Path> paths) {
        state.write(active -> StoreLoader.load(active, paths, LoggerFactory.getLogger(ThenceConnection.class)::warn));
    }

    /** The widest standard regime that commits keep up to date: {@link Regime#RDFS} or {@link Regime#OWL_RL}. */
    public Regime getMaintained() {
        return state.summary().reasoning().owl() ? Regime.OWL_RL : Regime.RDFS;
    }

    /** Sets it, in the active transaction. */
    public void setMaintained(Regime maintained) {
        state.write(active -> active.maintain(maintained));
    }

    /** The text of the store's own rules, which is empty if it has none. */
    public String getRules() {
        return state.summary().reasoning().rules();
    }

    /** Replaces the store's own rules, in the active transaction. An empty text removes them. */
    public void setRules(String text) {
        state.write(active -> active.setRules(text));
    }

    /** Replaces the store's own rules with the {@code sh:rule}s of some shapes, and says which of those are left out and why. */
    public List<String> setRulesFrom(Shapes shapes) {
        ShapeRules rules = state.guarded(() -> ShapeRules.of(shapes.source().graph, store, budget()));
        setRules(rules.text());
        return rules.leftOut();
    }

    /** The store's own shapes, if it has any. */
    public Optional<Shapes> getShapes() {
        return state.guarded(() -> {
            try (Snapshot snapshot = state.snapshot()) {
                return OwnShapes.of(
                        state.transaction != null ? state.transaction.shapes() : Setting.SHAPES.in(snapshot.summary()),
                        snapshot);
            }
        });
    }

    /** Replaces the store's own shapes, in the active transaction. Null removes them. */
    public void setShapes(@Nullable Shapes shapes) {
        state.write(active -> OwnShapes.set(active, shapes));
    }

    /** The store's settings by name, as the command {@code settings} shows them. */
    public Map<String, String> getSettings() {
        return state.guarded(
                () -> state.transaction != null ? state.transaction.settings() : Setting.all(state.summary()));
    }

    /**
     * Changes one of the store's settings, in the active transaction. A new {@code regime} is for later connections.
     */
    public void setSetting(String name, String value) {
        state.write(active -> active.setting(Setting.parse(name), value));
    }

    String storedSetting(Setting setting) {
        return state.guarded(
                () -> state.transaction != null ? state.transaction.valueOf(setting) : setting.in(state.summary()));
    }

    /** The active transaction, for Thence's own tools. */
    @InternalUseOnly
    public Transaction transaction() {
        return state.active();
    }

    /** What this connection's last commit did. */
    @InternalUseOnly
    public Transaction.Outcome lastOutcome() {
        return state.outcome;
    }

    private StatementIteration read(QuadPattern pattern) {
        return state.guarded(() -> {
            state.observe(pattern);
            Snapshot snapshot = store.under(pattern.regime(), state.snapshot(), budget);
            return new StatementIteration(snapshot, pattern.scan(snapshot), snapshot::close);
        });
    }

    private static QuadPattern pattern(
            @Nullable Value s, @Nullable Value p, @Nullable Value o, Resource[] graphs, Regime regime) {
        return new QuadPattern(s, p, o, graphs.length == 0 ? null : Arrays.asList(graphs.clone()), regime);
    }

    @Override
    public Optional<TupleExpr> prepareQuery(
            QueryLanguage language, org.eclipse.rdf4j.query.Query.QueryType type, String text, String base) {
        return QueryLanguage.SPARQL.equals(language)
                ? prepared.prepare(QueryParser.parse(text, base, Prefixes.suggested(this::prefixes)), text, base)
                : Optional.empty();
    }

    @Override
    protected CloseableIteration<? extends BindingSet> evaluateInternal(
            TupleExpr expr, @Nullable Dataset dataset, BindingSet bindings, boolean includeInferred) {
        return state.guarded(() -> {
            Query query = prepared.queryOf(expr);
            return queries(includeInferred ? regime : Regime.SIMPLE, budget)
                    .start(query, dataset, bindings)
                    .countedIn(results);
        });
    }

    private QueryStarter queries(Regime seen, Budget allowed) {
        QueryEvaluationMode chosen =
                mode == null || state.transaction == null ? sail.getDefaultQueryEvaluationMode() : mode;
        return new QueryStarter(sail, state::snapshot, state.transaction, seen, chosen, allowed);
    }

    /**
     * At the levels {@code Executed} and {@code Timed} the query is run. If its time runs out, the plan has estimates
     * only.
     */
    @Override
    public Explanation explain(
            Explanation.Level level,
            TupleExpr query,
            @Nullable Dataset dataset,
            BindingSet bindings,
            boolean includeInferred,
            int seconds) {
        verifyIsOpen();
        return state.guarded(() -> queries(includeInferred ? regime : Regime.SIMPLE, budget)
                .explain(level, prepared.queryOf(query), dataset, bindings, seconds));
    }

    /**
     * Opens the store, as this connection now sees it, for questions of why a triple holds and whether the data is
     * sound.
     */
    public Inquiry inquire() {
        return state.guarded(() -> queries(regime, budget).inquire());
    }

    /** Runs a query to its end, and gives its plan with estimated and actual rows. */
    public String plan(TupleExpr query, @Nullable Dataset dataset) {
        return plan(query, dataset, EmptyBindingSet.getInstance());
    }

    @InternalUseOnly
    public String plan(TupleExpr query, @Nullable Dataset dataset, BindingSet bindings) {
        verifyIsOpen();
        return state.guarded(() -> queries(regime, budget)
                .explain(prepared.queryOf(query), dataset, bindings, true)
                .toString());
    }

    @Override
    protected CloseableIteration<? extends Statement> getStatementsInternal(
            @Nullable Resource s, @Nullable IRI p, @Nullable Value o, boolean includeInferred, Resource... graphs) {
        return read(pattern(s, p, o, graphs, includeInferred && !carrying ? regime : Regime.SIMPLE))
                .countedIn(results);
    }

    /**
     * RDF4J's own count is one too few after two threads have closed a result at once, and it then refuses to close.
     */
    @Override
    protected boolean isActiveOperation() {
        return results.get() > 0;
    }

    @Override
    protected CloseableIteration<? extends Resource> getContextIDsInternal() {
        return state.guarded(() -> {
            state.observe(new QuadPattern(null, null, null, null, Regime.SIMPLE));
            return new GraphNames(state.snapshot()).countedIn(results);
        });
    }

    @Override
    protected long sizeInternal(Resource... graphs) {
        QuadPattern pattern = pattern(null, null, null, graphs, Regime.SIMPLE);
        return state.guarded(() -> {
            state.observe(pattern);
            try (Snapshot snapshot = state.snapshot()) {
                return graphs.length == 0
                        ? snapshot.summary().asserted()
                        : pattern.scan(snapshot).count();
            }
        });
    }

    @Override
    public void setTransactionSettings(TransactionSetting... settings) {
        mode = null;
        for (TransactionSetting setting : settings) {
            mode = setting instanceof QueryEvaluationMode chosen ? chosen : mode;
        }
    }

    @Override
    protected void startTransactionInternal() {
        state.start(getTransactionIsolation(), () -> budget.check());
    }

    @Override
    protected void prepareInternal() {
        state.write(Transaction::prepare);
    }

    @Override
    protected void commitInternal() {
        sail.announce(state.commit());
    }

    @Override
    protected void rollbackInternal() {
        state.rollBack();
    }

    @Override
    protected void closeInternal() {
        // A connection holds nothing between transactions.
    }

    @Override
    public void startUpdate(@Nullable UpdateContext update) {
        super.startUpdate(update);
        if (update != null) {
            UpdateExpr operation = update.getUpdateExpr();
            carrying = operation instanceof Add || operation instanceof Copy || operation instanceof Move;
            notices.beginUpdate();
            state.write(Transaction::beginUpdate);
        }
    }

    @Override
    protected void endUpdateInternal(@Nullable UpdateContext update) {
        super.endUpdateInternal(update);
        if (update != null) {
            carrying = false;
            notices.endUpdate();
            state.write(Transaction::endUpdate);
        }
    }

    @Override
    public void addStatement(@Nullable UpdateContext update, Resource s, IRI p, Value o, Resource... graphs) {
        verifyIsOpen();
        Resource[] into = graphs == null ? new Resource[0] : graphs;
        // An update leaves out a quad with an illegal term, as the standard says of templates.
        if (update == null || (StoreLoader.mayStore(store, s, p, o) && StoreLoader.mayStore(store, into))) {
            addStatementInternal(s, p, o, into);
        }
    }

    @Override
    public void removeStatement(
            @Nullable UpdateContext update,
            @Nullable Resource s,
            @Nullable IRI p,
            @Nullable Value o,
            Resource... graphs) {
        // An update that names no graph removes from the default graph, whichever that is.
        Resource[] from = graphs == null || (graphs.length == 0 && update != null && !sail.isUnionDefaultGraph())
                ? new Resource[1]
                : graphs;
        verifyIsOpen();
        removeStatementsInternal(s, p, o, from);
    }

    @Override
    protected void addStatementInternal(Resource s, IRI p, Value o, Resource... graphs) {
        for (Resource graph : graphs.length == 0 ? new Resource[1] : graphs) {
            if (graph != null && graph.isTriple()) {
                throw new SailException("context argument can not be of type Triple: " + graph.stringValue());
            }
            boolean held = hasConnectionListeners() && hasStatementInternal(s, p, o, false, new Resource[] {graph});
            state.write(active -> active.add(s, p, o, graph));
            if (hasConnectionListeners()) {
                notices.added(sail.getValueFactory().createStatement(s, p, o, graph), held);
            }
        }
    }

    @Override
    protected void removeStatementsInternal(
            @Nullable Resource s, @Nullable IRI p, @Nullable Value o, Resource... graphs) {
        QuadPattern pattern = pattern(s, p, o, graphs, Regime.SIMPLE);
        if (hasConnectionListeners()) {
            try (StatementIteration doomed = read(pattern)) {
                state.write(active -> active.removeAll(pattern));
                doomed.forEachRemaining(notices::removed);
            }
        } else if (s != null && p != null && o != null && graphs.length > 0) {
            Arrays.stream(graphs).forEach(graph -> state.write(active -> active.remove(s, p, o, graph)));
        } else {
            state.write(active -> active.removeAll(pattern));
        }
    }

    @Override
    protected void clearInternal(Resource... graphs) {
        removeStatementsInternal(null, null, null, graphs);
    }

    /** The store's prefixes, as this connection sees them. */
    @InternalUseOnly
    public Map<String, String> prefixes() {
        return state.guarded(() -> state.transaction != null
                ? state.transaction.namespaces()
                : state.summary().namespaces());
    }

    @Override
    protected CloseableIteration<? extends Namespace> getNamespacesInternal() {
        return new CloseableIteratorIteration<>(prefixes().entrySet().stream()
                .map(entry -> new SimpleNamespace(entry.getKey(), entry.getValue()))
                .iterator());
    }

    @Override
    protected @Nullable String getNamespaceInternal(String prefix) {
        return prefixes().get(prefix);
    }

    @Override
    protected void setNamespaceInternal(String prefix, String name) {
        state.write(active -> active.editNamespaces(all -> all.put(prefix, name)));
    }

    @Override
    protected void removeNamespaceInternal(String prefix) {
        state.write(active -> active.editNamespaces(all -> all.remove(prefix)));
    }

    @Override
    protected void clearNamespacesInternal() {
        state.write(active -> active.editNamespaces(Map::clear));
    }
}
