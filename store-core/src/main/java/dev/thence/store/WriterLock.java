package dev.thence.store;

import dev.thence.StoreException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;

/**
 * Gives writers their turns, in order of arrival. One may leave the queue at any time. It belongs to no thread, since a
 * transaction may be prepared on one and committed on another.
 */
final class WriterLock {
    private static final long PATIENCE_NANOS = 50_000_000;

    private final Deque<Thread> queue = new ArrayDeque<>();
    private boolean held;

    /** The check is called now and then, and may end the wait by throwing. */
    void lock(Runnable check) {
        Thread self = Thread.currentThread();
        synchronized (this) {
            queue.add(self);
        }
        try {
            while (self.isInterrupted() || !tryTurn(self)) {
                if (self.isInterrupted()) {
                    throw new StoreException("interrupted while waiting for another transaction to commit");
                }
                check.run();
                LockSupport.parkNanos(this, PATIENCE_NANOS);
            }
        } finally {
            leave(self);
        }
    }

    private synchronized boolean tryTurn(Thread self) {
        boolean turn = !held && self.equals(queue.peek());
        held |= turn;
        return turn;
    }

    private synchronized void leave(Thread self) {
        queue.remove(self);
        if (!held) {
            LockSupport.unpark(queue.peek());
        }
    }

    synchronized void unlock() {
        held = false;
        LockSupport.unpark(queue.peek());
    }
}
