package dev.thence.query;

import dev.thence.text.Watch;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/** The time and heap that one request may use. Another thread may cancel it. */
public final class Budget {
    /** All the queries in this JVM together may hold this much in sorts, groups and other tables. */
    private static final AtomicLong POOL = new AtomicLong(Runtime.getRuntime().maxMemory() / 3);

    private static final int GRANT = 1 << 18;

    private final long start = System.nanoTime();
    private final Duration timeout;
    private volatile @Nullable String cancelled;

    /** A timeout of zero is no limit. */
    public Budget(Duration timeout) {
        this.timeout = timeout;
    }

    /** A query needed more heap than was left for queries. */
    public static final class TooLargeException extends QueryEvaluationException {
        private static final long serialVersionUID = 1;

        TooLargeException() {
            super(
                    "the query needs more memory for sorting, grouping or DISTINCT than is free for queries (a third of the heap). Add a LIMIT, narrow the query, or raise -Xmx in JAVA_OPTS");
        }
    }

    public void cancel(String reason) {
        cancelled = reason;
    }

    /** Throws if the work should stop. */
    public void check() {
        String reason = cancelled;
        if (reason != null) {
            throw new QueryInterruptedException(reason);
        }
        if (!timeout.isZero() && System.nanoTime() - start > timeout.toNanos()) {
            throw new QueryInterruptedException("the time limit of "
                    + BigDecimal.valueOf(timeout.toMillis(), 3)
                            .stripTrailingZeros()
                            .toPlainString() + " s was reached");
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new QueryInterruptedException("the thread was interrupted");
        }
    }

    /** One evaluation's draw on a budget. It asks the clock and the pool only now and then. */
    static final class Meter implements Watch, AutoCloseable {
        private final Budget budget;
        private int ticks;
        /** Every query may hold a little without asking, so that one large query cannot starve the small ones. */
        private long spare = GRANT;

        private long granted;
        private volatile boolean closed;

        Meter(Budget budget) {
            this.budget = budget;
        }

        @Override
        public void tick() {
            if ((++ticks & 255) == 0) {
                if (closed) {
                    throw new QueryInterruptedException("the result was closed");
                }
                budget.check();
            }
        }

        /** Accounts for bytes now held or, if negative, let go. */
        @Override
        public void hold(long bytes) {
            spare -= bytes;
            if (spare < 0) {
                draw(GRANT - spare);
            }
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
