package dev.thence.catalog;

import dev.thence.replica.ReplicationLoop;
import dev.thence.request.StoreSails;
import dev.thence.storage.file.ServerAddressFile;
import dev.thence.store.Store;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A store that a server has open. Whatever uses it holds a lease, and closing waits for those. */
public final class HostedStore {
    private final String name;
    private final StoreSails sails;
    private final @Nullable ReplicationLoop replicationLoop;
    private final Set<Lease> leases = new HashSet<>();
    private boolean closed;

    /** A hold on the store. */
    public final class Lease implements AutoCloseable {
        private final Consumer<String> cancel;

        private Lease(Consumer<String> cancel) {
            this.cancel = cancel;
        }

        public HostedStore hosted() {
            return HostedStore.this;
        }

        @Override
        public void close() {
            synchronized (HostedStore.this) {
                leases.remove(this);
                HostedStore.this.notifyAll();
            }
        }
    }

    HostedStore(String name, StoreSails sails, @Nullable ReplicationLoop replicationLoop) {
        this.name = name;
        this.sails = sails;
        this.replicationLoop = replicationLoop;
    }

    public String name() {
        return name;
    }

    public StoreSails sails() {
        return sails;
    }

    public Store store() {
        return sails.store();
    }

    /** Null unless the store is replicated. */
    public @Nullable ReplicationLoop replicationLoop() {
        return replicationLoop;
    }

    public ServerAddressFile addressFile() {
        return new ServerAddressFile(store().path());
    }

    /** The holder may be asked to give up, with a reason, from another thread. */
    public synchronized Lease lease(Consumer<String> cancel) {
        if (closed) {
            throw Catalog.missing(name);
        }
        Lease lease = new Lease(cancel);
        leases.add(lease);
        return lease;
    }

    /** Gives no more leases, asks for the others back, and waits for them a while. Gives whether all came. */
    boolean evict(String reason, Duration patience) {
        List<Lease> holders;
        synchronized (this) {
            closed = true;
            holders = List.copyOf(leases);
        }
        holders.forEach(lease -> lease.cancel.accept(reason));
        if (!store().isReadOnly()) {
            addressFile().takeDown();
        }
        return awaitLeases(System.nanoTime() + patience.toNanos());
    }

    private synchronized boolean awaitLeases(long deadline) {
        try {
            while (!leases.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return leases.isEmpty();
    }
}
