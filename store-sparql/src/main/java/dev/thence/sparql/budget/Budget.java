package dev.thence.sparql.budget;

import static java.util.Objects.requireNonNullElse;

import dev.thence.limit.Cancellation;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/** The time and heap that one request may use. Another thread may cancel it. */
public final class Budget implements Cancellation {
    /** All the queries in this JVM together may hold this much in sorts, groups and other tables. */
    private static final long POOL_SIZE = Runtime.getRuntime().maxMemory() / 3;

    private static final AtomicLong POOL = new AtomicLong(POOL_SIZE);

    private static final int GRANT = 1 << 18;

    private final long start = System.nanoTime();
    private final LongAdder checks = new LongAdder();
    private final Cancellation outer;
    private volatile Duration timeout;
    private volatile @Nullable String cancelled;

    /** A timeout of zero is no limit. */
    public Budget(Duration timeout) {
        this(timeout, Cancellation.NEVER);
    }

    private Budget(Duration timeout, Cancellation outer) {
        this.outer = outer;
        this.timeout = timeout;
    }

    /** One with no time limit. */
    public static Budget unlimited() {
        return new Budget(Duration.ZERO);
    }

    /** One for work that is part of other work, and stops when that does. */
    public static Budget within(Cancellation outer) {
        return new Budget(Duration.ZERO, outer);
    }

    /** The same request with a shorter time limit, counted from the same start. */
    public void shorten(Duration limit) {
        if (!limit.isZero() && (timeout.isZero() || limit.compareTo(timeout) < 0)) {
            timeout = limit;
        }
    }

    /** A query needed more heap than was left for queries. */
    public static final class TooLargeException extends QueryEvaluationException {
        private static final long serialVersionUID = 1;

        public TooLargeException() {
            this(
                    "the request needs more memory than is free for requests (a third of the heap). Make it smaller, or raise -Xmx in JAVA_OPTS");
        }

        public TooLargeException(String message) {
            super(message);
        }
    }

    public void cancel(String reason) {
        cancelled = reason;
    }

    /** Whether the request has been cancelled, or its time is up. */
    public boolean isOver() {
        return cancelled != null || (!timeout.isZero() && System.nanoTime() - start > timeout.toNanos());
    }

    /** Throws if the work should stop. Any thread that works for the request may call it. */
    @Override
    public void check() {
        checks.increment();
        outer.check();
        if (isOver()) {
            String seconds = BigDecimal.valueOf(timeout.toMillis(), 3)
                    .stripTrailingZeros()
                    .toPlainString();
            throw new QueryInterruptedException(
                    requireNonNullElse(cancelled, "the time limit of " + seconds + " s was reached"));
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new QueryInterruptedException("the thread was interrupted");
        }
    }

    /** How often it has been checked. Every loop does that at a steady rate, so this measures work on any machine. */
    public long checks() {
        return checks.sum();
    }

    /**
     * One thread's use of a budget. It reads the clock and draws on the shared heap only now and then, so it is cheap
     * to call for each row.
     */
    public static final class Meter implements AutoCloseable {
        private final Budget budget;
        private int ticks;
        /** Every query may hold a little without asking, so that one large query cannot starve the small ones. */
        private long spare = GRANT;

        private long granted;
        private volatile boolean closed;

        public Meter(Budget budget) {
            this.budget = budget;
        }

        /** Called in every loop whose length the data decides. It throws if the work should stop. */
        public void tick() {
            if (closed) {
                throw new QueryInterruptedException("the result was closed");
            }
            if ((++ticks & 255) == 0) {
                budget.check();
            }
        }

        /** Accounts for bytes now held or, if negative, let go. */
        public void hold(long bytes) {
            spare -= bytes;
            if (spare < 0) {
                draw(GRANT - spare);
            } else if (spare > 8 * GRANT) {
                giveBack(spare - GRANT);
            }
        }

        /**
         * Holds bytes for work that can go to disk instead, if that leaves a quarter of the pool for work that cannot.
         */
        public boolean tryHold(long bytes) {
            return tryHold(bytes, POOL_SIZE / 4);
        }

        /** Holds bytes that only save time, if that leaves half of the pool free. */
        public boolean tryHoldForCache(long bytes) {
            return tryHold(bytes, POOL_SIZE / 2);
        }

        private boolean tryHold(long bytes, long reserve) {
            boolean free = bytes <= spare || POOL.get() - bytes > reserve;
            if (free) {
                hold(bytes);
            }
            return free;
        }

        /** Checks the budget now, after a step that was as long as many ticks. */
        public void check() {
            ticks |= 255;
            tick();
        }

        private synchronized void giveBack(long bytes) {
            long returned = Math.min(bytes, granted);
            granted -= returned;
            spare -= returned;
            POOL.addAndGet(returned);
        }

        private synchronized void draw(long bytes) {
            if (closed) {
                throw new QueryInterruptedException("the result was closed");
            }
            if (POOL.getAndUpdate(free -> free < bytes ? free : free - bytes) < bytes) {
                throw new TooLargeException();
            }
            granted += bytes;
            spare += bytes;
        }

        @Override
        public synchronized void close() {
            closed = true;
            POOL.addAndGet(granted);
            granted = 0;
        }
    }
}
