package dev.thence.sparql.data;

import dev.thence.StoreException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.rdf4j.common.iteration.LookAheadIteration;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/**
 * An iteration that holds a snapshot. Another thread may close it at any moment, as RDF4J's timer does. RDF4J's own
 * flag for that is not atomic, and a snapshot that is released twice is taken from its other holders.
 */
public abstract class SnapshotIteration<T> extends LookAheadIteration<T> {
    private final AtomicBoolean released = new AtomicBoolean();

    private volatile @Nullable AtomicInteger open;

    /** Counts it among a connection's open results, until it is closed. */
    public final SnapshotIteration<T> countedIn(AtomicInteger results) {
        results.incrementAndGet();
        open = results;
        return this;
    }

    /** The next element, or null after the last. */
    protected abstract @Nullable T read();

    /** Called once. */
    protected abstract void release();

    @Override
    protected final @Nullable T getNextElement() {
        try {
            return read();
        } catch (StoreException e) {
            throw released.get() ? new QueryInterruptedException("the result was closed", e) : e;
        }
    }

    @Override
    protected final void handleClose() {
        if (!released.getAndSet(true)) {
            Optional.ofNullable(open).ifPresent(AtomicInteger::decrementAndGet);
            release();
        }
    }
}
