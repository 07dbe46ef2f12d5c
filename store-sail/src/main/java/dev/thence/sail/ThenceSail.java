package dev.thence.sail;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.exec.batch.ServiceAccess;
import dev.thence.sparql.plan.Statistics;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.File;
import java.io.Reader;
import java.nio.file.Path;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.evaluation.federation.FederatedServiceResolver;
import org.eclipse.rdf4j.query.algebra.evaluation.federation.FederatedServiceResolverClient;
import org.eclipse.rdf4j.repository.sparql.federation.SPARQLServiceResolver;
import org.eclipse.rdf4j.sail.NotifyingSailConnection;
import org.eclipse.rdf4j.sail.SailException;
import org.eclipse.rdf4j.sail.helpers.AbstractNotifyingSail;
import org.eclipse.rdf4j.sail.helpers.DefaultSailChangedEvent;
import org.jspecify.annotations.Nullable;

/**
 * A persistent store that answers under any {@link Regime}.
 *
 * <pre>{@code Repository repo = new ThenceRepository(new ThenceSail(directory));}</pre>
 *
 * A read that leaves inferred statements out is under {@link Regime#SIMPLE}. Any other is under its connection's
 * regime. The folder is created when the sail is initialised, and is locked until it is shut down.
 */
public final class ThenceSail extends AbstractNotifyingSail implements FederatedServiceResolverClient {
    private volatile @Nullable Store store;
    /** Null for the store's own setting. */
    private volatile @Nullable Regime regime;

    private volatile boolean unionDefaultGraph = true;
    private @Nullable FederatedServiceResolver services;
    private @Nullable SPARQLServiceResolver ownServices;

    private volatile ServiceAccess remote = new ResolvedServices(this::getFederatedServiceResolver);
    private final Statistics statistics = new Statistics();

    private volatile QueryTuning tuning = QueryTuning.DEFAULT;

    /** For a sail whose folder is given later, by {@link #setDataDir}. */
    public ThenceSail() {
        setSupportedIsolationLevels(
                IsolationLevels.SNAPSHOT_READ, IsolationLevels.SNAPSHOT, IsolationLevels.SERIALIZABLE);
        setDefaultIsolationLevel(IsolationLevels.SNAPSHOT_READ);
    }

    public ThenceSail(File directory) {
        this();
        setDataDir(directory);
    }

    public ThenceSail(Path directory) {
        this(directory.toFile());
    }

    /** A sail over a store that is open already, for Thence's own tools. Shutting it down closes the store. */
    @InternalUseOnly
    public static ThenceSail over(Store open) {
        ThenceSail sail = new ThenceSail(open.path());
        sail.store = open;
        sail.init();
        return sail;
    }

    /**
     * The regime that new connections start with: the one that was set here, or else the store's setting, whose default
     * is {@link Regime#RDFS}.
     */
    public Regime getRegime() {
        Regime chosen = regime;
        Store open = store;
        return chosen != null ? chosen : open != null ? open.regime() : Regime.RDFS;
    }

    public void setRegime(Regime regime) {
        this.regime = regime;
    }

    /**
     * Whether a query with no dataset sees the union of all graphs, as it does unless changed, or the unnamed graph.
     */
    public boolean isUnionDefaultGraph() {
        return unionDefaultGraph;
    }

    public void setUnionDefaultGraph(boolean union) {
        unionDefaultGraph = union;
    }

    @Override
    protected void initializeInternal() {
        if (getDataDir() == null) {
            throw new SailException("the sail has no folder: pass one to its constructor or to setDataDir");
        }
        if (store == null) {
            store = SailExceptions.translated(() -> Store.create(getDataDir().toPath()));
        }
    }

    /** The number of the store's latest commit. */
    public long getLastCommit() {
        return store().lastCommit();
    }

    /**
     * Tells a listener of each commit after one, as a regime sees it: first those that the feed has, and then each as it is
     * made. A slow listener holds up no writer. The setting {@code keep-changes} must be on.
     *
     * @throws ChangesGoneException if the feed does not have the next commit
     */
    public ChangeSubscription follow(long since, Regime regime, ChangeListener listener) {
        return new ChangeSubscription(store().factFeed().new Reader(since, regime), regime, listener);
    }

    /** The store beneath, for Thence's own tools. */
    @InternalUseOnly
    public Store store() {
        if (store == null) {
            init();
        }
        return requireNonNull(store);
    }

    @Override
    public ThenceConnection getConnection() {
        return (ThenceConnection) super.getConnection();
    }

    @Override
    protected NotifyingSailConnection getConnectionInternal() {
        return new ThenceConnection(this, store());
    }

    @Override
    protected void shutDownInternal() {
        Store open = store;
        store = null;
        try (open) {
            closeServices();
        }
    }

    private synchronized void closeServices() {
        if (ownServices != null) {
            ownServices.shutDown();
            ownServices = null;
        }
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public ValueFactory getValueFactory() {
        return SimpleValueFactory.getInstance();
    }

    @Override
    public synchronized void setFederatedServiceResolver(FederatedServiceResolver resolver) {
        services = resolver;
    }

    @Override
    public synchronized FederatedServiceResolver getFederatedServiceResolver() {
        if (services != null) {
            return services;
        }
        ownServices = ownServices == null ? new SPARQLServiceResolver() : ownServices;
        return ownServices;
    }

    /** Has {@code SERVICE} go this way, in place of the resolver. */
    @InternalUseOnly
    public void setServices(ServiceAccess services) {
        remote = services;
    }

    /**
     * Tells the listeners of a commit, if it has changed anything. One that changes only prefixes or settings counts
     * too.
     */
    void announce(Transaction.Outcome outcome) {
        if (outcome.changed()) {
            DefaultSailChangedEvent event = new DefaultSailChangedEvent(this);
            event.setStatementsAdded(outcome.added() > 0);
            event.setStatementsRemoved(outcome.removed() > 0);
            notifySailChanged(event);
        }
    }

    ServiceAccess services() {
        return remote;
    }

    Statistics statistics() {
        return statistics;
    }

    QueryTuning tuning() {
        return tuning;
    }

    /** Changes how queries are evaluated, but never their answers. */
    @InternalUseOnly
    public void setTuning(QueryTuning tuning) {
        this.tuning = tuning;
    }
}
