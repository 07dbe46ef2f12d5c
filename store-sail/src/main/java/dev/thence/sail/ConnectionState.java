package dev.thence.sail;

import dev.thence.limit.Cancellation;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.rdf4j.common.transaction.IsolationLevel;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.sail.SailConnection;
import org.eclipse.rdf4j.sail.SailException;
import org.jspecify.annotations.Nullable;

/** A connection's transaction, if it has one, and so the state of the store that it reads. */
final class ConnectionState {
    private final Store store;

    /** Guards the transaction against a close from another thread. */
    private final Object lock = new Object();

    /** Set while a transaction is begun at a level that RDF4J has no name for. */
    private @Nullable Function<Cancellation, Transaction> opener;

    @Nullable
    Transaction transaction;

    /** What reads outside a transaction see, in place of the latest commit. */
    @Nullable
    Snapshot pinned;

    /** What the last commit did. */
    Transaction.Outcome outcome = new Transaction.Outcome(0, false, 0, 0);

    ConnectionState(Store store) {
        this.store = store;
    }

    /** Has the connection begin a transaction that a function opens. */
    void beginBy(Function<Cancellation, Transaction> open, SailConnection connection) {
        opener = open;
        try {
            connection.begin(IsolationLevels.SERIALIZABLE);
        } finally {
            opener = null;
        }
    }

    void start(IsolationLevel level, Cancellation cancellation) {
        Isolation isolation = level == IsolationLevels.SERIALIZABLE
                ? Isolation.SERIALIZABLE
                : level == IsolationLevels.SNAPSHOT ? Isolation.SNAPSHOT : Isolation.LATEST;
        transaction = guarded(() -> opener == null ? store.begin(isolation, cancellation) : opener.apply(cancellation));
    }

    Transaction.Outcome commit() {
        outcome = guarded(() -> active().commit());
        transaction = null;
        return outcome;
    }

    void rollBack() {
        try {
            write(Transaction::close);
        } finally {
            transaction = null;
        }
    }

    Transaction active() {
        if (transaction == null) {
            throw new SailException("No active transaction");
        }
        return transaction;
    }

    /** Runs an action under the lock, and gives its failures RDF4J's types. */
    <T> T guarded(Supplier<T> action) {
        synchronized (lock) {
            return SailExceptions.translated(action);
        }
    }

    void write(Consumer<Transaction> action) {
        guarded(() -> {
            action.accept(active());
            return true;
        });
    }

    /** Tells the transaction, if there is one, what is being read. */
    void observe(QuadPattern pattern) {
        if (transaction != null) {
            transaction.observe(pattern);
        }
    }

    /** The caller closes it. */
    Snapshot snapshot() {
        return transaction != null ? transaction.snapshot() : pinned != null ? pinned.retain() : store.snapshot();
    }

    CommitMetadata summary() {
        return guarded(() -> {
            try (Snapshot snapshot = snapshot()) {
                return snapshot.summary();
            }
        });
    }
}
