package dev.thence.http.rdf4j;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.access.User;
import dev.thence.catalog.HostedStore;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.StoreContext;
import dev.thence.sail.ThenceConnection;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.eclipse.rdf4j.common.transaction.IsolationLevel;
import org.slf4j.LoggerFactory;

/**
 * The transactions that RDF4J's clients keep open between requests. None holds the writer's turn until its commit, so
 * one that is abandoned costs only its memory, and only until it expires.
 */
public final class Transactions {
    private final Limits limits;
    private final Map<String, Open> open = new ConcurrentHashMap<>();

    /** One transaction, which serves one request at a time. */
    final class Open {
        final String id = UUID.randomUUID().toString();
        final ThenceConnection connection;

        /** Whether it has been asked to write. */
        boolean writes;

        /** Whether a write has failed half-way. */
        boolean failed;

        /** The name of the user who began it, who alone may go on with it. */
        private final String user;

        private final HostedStore.Lease lease;
        private final ReentrantLock turn = new ReentrantLock();
        private volatile long lastUsed = System.nanoTime();
        private volatile boolean ending;

        private Open(HostedStore hosted, ThenceConnection connection, String user) {
            this.user = user;
            this.connection = connection;
            this.lease = hosted.lease(reason -> end());
        }

        /** Gives the transaction to the next request. */
        void release() {
            lastUsed = System.nanoTime();
            turn.unlock();
            if (ending) {
                end();
            }
        }

        /** Rolls back whatever is not committed: now or, if a request is at work on it, after that. */
        void end() {
            ending = true;
            if (!turn.isHeldByCurrentThread() && turn.tryLock()) {
                try (lease;
                        connection) {
                    open.remove(id);
                    if (connection.isOpen() && connection.isActive()) {
                        connection.rollback();
                    }
                } finally {
                    turn.unlock();
                }
            }
        }
    }

    public Transactions(Limits limits) {
        this.limits = limits;
    }

    synchronized Open begin(Exchange exchange, StoreContext storeContext, IsolationLevel level) {
        if (open.size() >= limits.queries()) {
            exchange.setHeader("Retry-After", "1");
            throw new HttpException(
                    503,
                    "the server is at its limit of " + limits.queries()
                            + " open transactions, which --max-queries sets");
        }
        ThenceConnection connection = storeContext.connect(exchange);
        try {
            connection.begin(level);
            Open transaction = new Open(storeContext.hosted(), connection, userOf(exchange, storeContext));
            open.put(transaction.id, transaction);
            return transaction;
        } catch (RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    /** With no file of users, a client may well send its token only once a write has asked for it. */
    private static String userOf(Exchange exchange, StoreContext storeContext) {
        return storeContext.gate().hasUsers()
                ? storeContext.gate().user(exchange).name()
                : "";
    }

    /** Keeps a transaction from expiring while a request to it is still coming in. */
    void keepAlive(String id) {
        Open transaction = open.get(id);
        if (transaction != null) {
            transaction.lastUsed = System.nanoTime();
        }
    }

    boolean has(String id) {
        return open.containsKey(id);
    }

    /** Waits for the transaction's turn. The caller releases it. */
    Open acquire(Exchange exchange, StoreContext storeContext, String id) {
        Open transaction = open.get(id);
        if (transaction != null
                && transaction.lease.hosted().equals(storeContext.hosted())
                && (transaction.user.equals(User.ANONYMOUS)
                        || transaction.user.equals(userOf(exchange, storeContext)))) {
            while (!Uninterruptibles.tryLockUninterruptibly(transaction.turn, Duration.ofMillis(50))) {
                exchange.budget.check();
            }
            if (!transaction.ending) {
                return transaction;
            }
            transaction.release();
        }
        // RDF4J's client would hide the reason of a 404.
        throw new HttpException(
                400,
                "there is no such transaction. One is rolled back after "
                        + limits.idle().toMillis() / 1000.0 + " s without a request, which --idle-timeout sets");
    }

    public void expire() {
        for (Open transaction : open.values()) {
            if (!transaction.turn.isLocked()
                    && System.nanoTime() - transaction.lastUsed > limits.idle().toNanos()) {
                end(transaction);
            }
        }
    }

    public void endAll() {
        open.values().forEach(Transactions::end);
    }

    private static void end(Open transaction) {
        try {
            transaction.end();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(Transactions.class).warn("a transaction did not end cleanly", e);
        }
    }
}
