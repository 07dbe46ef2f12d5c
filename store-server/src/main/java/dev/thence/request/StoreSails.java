package dev.thence.request;

import dev.thence.Regime;
import dev.thence.remote.OutboundClient;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An open store with its two sails: one whose default graph is the union of all graphs, and one whose default graph is
 * the unnamed one. Closing this closes the store.
 */
public final class StoreSails implements AutoCloseable {
    private final Store store;
    private final Map<Boolean, ThenceSail> byUnion = new ConcurrentHashMap<>();
    private final OutboundClient remote;

    public StoreSails(Store store, OutboundClient remote) {
        this.store = store;
        this.remote = remote;
    }

    public Store store() {
        return store;
    }

    /** The sail whose default graph is the union of all graphs, or else the unnamed one. */
    public ThenceSail sail(boolean union) {
        return byUnion.computeIfAbsent(union, kind -> {
            ThenceSail sail = ThenceSail.over(store);
            sail.setUnionDefaultGraph(union);
            sail.setServices(remote);
            return sail;
        });
    }

    /** The caller closes it. */
    public ThenceConnection connect(Regime regime, boolean union, Budget budget) {
        ThenceConnection connection = sail(union).getConnection();
        connection.setRegime(regime);
        connection.setBudget(budget);
        return connection;
    }

    @Override
    public void close() {
        try (store) {
            byUnion.values().forEach(ThenceSail::shutDown);
        }
    }
}
