package dev.thence.sail;

import static java.util.Objects.requireNonNullElse;

import dev.thence.limit.Cancellation;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.common.transaction.IsolationLevel;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.sail.SailException;
import org.eclipse.rdf4j.sail.helpers.AbstractNotifyingSailConnection;
import org.jspecify.annotations.Nullable;

/** The part of a {@link ThenceConnection} that begins and ends transactions, and decides which state of the store is read. */
abstract class TransactionalConnection extends AbstractNotifyingSailConnection {

    final ThenceSail sail;
    final Store store;
    /** Guards the transaction against a close from another thread. */
    private final Object lock = new Object();

    @Nullable
    Transaction transaction;

    private volatile Budget budget = Budget.unlimited();
    private @Nullable Snapshot pinned;
    /** Set while a transaction is begun at a level that RDF4J has no name for. */
    private @Nullable Function<Cancellation, Transaction> opener;

    private Transaction.Outcome outcome = new Transaction.Outcome(0, false, 0, 0);

    TransactionalConnection(ThenceSail sail, Store store) {
        super(sail);
        this.sail = sail;
        this.store = store;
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
        pinned = snapshot;
    }

    /** Begins a serializable transaction that cannot conflict, because other commits wait until it ends. */
    public void beginExclusive() {
        beginBy(cancellation -> store.begin(Isolation.EXCLUSIVE, cancellation));
    }

    /**
     * As {@link #beginExclusive}, but after so long a waiting writer may go first, and the commit can then conflict.
     */
    @InternalUseOnly
    public void beginYielding(Duration patience) {
        beginBy(cancellation -> store.beginYielding(patience, cancellation));
    }

    private void beginBy(Function<Cancellation, Transaction> open) {
        opener = open;
        try {
            begin(IsolationLevels.SERIALIZABLE);
        } finally {
            opener = null;
        }
    }

    /** The active transaction, for Thence's own tools. */
    @InternalUseOnly
    public Transaction transaction() {
        if (transaction == null) {
            throw new SailException("No active transaction");
        }
        return transaction;
    }

    /** What this connection's last commit did. */
    @InternalUseOnly
    public Transaction.Outcome lastOutcome() {
        return outcome;
    }

    final <T> T guarded(Supplier<T> action) {
        synchronized (lock) {
            return SailExceptions.translated(action);
        }
    }

    final void write(Consumer<Transaction> action) {
        guarded(() -> {
            action.accept(transaction());
            return true;
        });
    }

    final Snapshot snapshot() {
        return transaction != null ? transaction.snapshot() : pinned != null ? pinned.retain() : store.snapshot();
    }

    @Override
    protected void startTransactionInternal() {
        IsolationLevel level = getTransactionIsolation();
        Isolation isolation = level == IsolationLevels.SERIALIZABLE
                ? Isolation.SERIALIZABLE
                : level == IsolationLevels.SNAPSHOT ? Isolation.SNAPSHOT : Isolation.LATEST;
        Function<Cancellation, Transaction> open =
                requireNonNullElse(opener, cancellation -> store.begin(isolation, cancellation));
        transaction = guarded(() -> open.apply(() -> budget.check()));
    }

    @Override
    protected void prepareInternal() {
        write(Transaction::prepare);
    }

    @Override
    protected void commitInternal() {
        outcome = guarded(() -> transaction().commit());
        transaction = null;
        sail.announce(outcome);
    }

    @Override
    protected void rollbackInternal() {
        try {
            write(Transaction::close);
        } finally {
            transaction = null;
        }
    }

    @Override
    protected void closeInternal() {
        // A connection holds nothing between transactions.
    }
}
