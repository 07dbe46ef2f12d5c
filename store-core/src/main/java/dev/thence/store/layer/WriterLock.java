package dev.thence.store.layer;

import dev.thence.StoreException;
import dev.thence.limit.Cancellation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gives writers their turns, in order of arrival. One may leave the queue at any time. It belongs to no thread, since a
 * transaction may be prepared on one and committed on another.
 */
public final class WriterLock {
    private static final long PATIENCE_NANOS = 50_000_000;

    private final Deque<Thread> queue = new ArrayDeque<>();
    private boolean held;
    /** The holder, if it has offered its turn, and the time from which the next writer may take it. */
    private @Nullable Object offeredBy;

    private long offeredFrom;

    /** The cancellation is checked now and then, and may end the wait by throwing. */
    public void lock(Cancellation cancellation) {
        Thread self = Thread.currentThread();
        synchronized (this) {
            queue.add(self);
        }
        try {
            while (self.isInterrupted() || !tryTurn(self)) {
                if (self.isInterrupted()) {
                    throw new StoreException("interrupted while waiting for another transaction to commit");
                }
                cancellation.check();
                LockSupport.parkNanos(this, PATIENCE_NANOS);
            }
        } finally {
            leave(self);
        }
    }

    private synchronized boolean tryTurn(Thread self) {
        boolean free = !held || (offeredBy != null && System.nanoTime() - offeredFrom >= 0);
        boolean turn = free && self.equals(queue.peek());
        if (turn) {
            held = true;
            offeredBy = null;
        }
        return turn;
    }

    /**
     * Lets the next writer take the holder's turn after a while. The holder must {@link #reclaim} it before it commits
     * or unlocks.
     */
    public synchronized void offer(Object holder, Duration after) {
        offeredBy = holder;
        offeredFrom = System.nanoTime() + after.toNanos();
    }

    /** Takes an offer back, and says whether the holder still has its turn. */
    public synchronized boolean reclaim(Object holder) {
        boolean kept = holder.equals(offeredBy);
        offeredBy = kept ? null : offeredBy;
        return kept;
    }

    private synchronized void leave(Thread self) {
        queue.remove(self);
        if (!held) {
            LockSupport.unpark(queue.peek());
        }
    }

    public synchronized void unlock() {
        held = false;
        LockSupport.unpark(queue.peek());
    }
}
