package dev.thence.store.compaction;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.StoreException;
import dev.thence.limit.Cancellation;
import dev.thence.store.commit.Committer;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.MergePolicy;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.StepwiseMerge;
import dev.thence.store.layer.WriterLock;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Schedules the background work of a store's LSM tree: merging runs, and compacting away unused terms. It has a thread
 * of its own, and reads and commits go on meanwhile.
 */
public final class CompactionScheduler {
    private static final Logger LOG = LoggerFactory.getLogger(CompactionScheduler.class);

    /** How long a store that is closing lets a compaction wait for a transaction that is still open. */
    private static final long LAST_WAIT_NANOS = 1_000_000_000;

    /** However many stores are open, only so many are at it at once. */
    private static final Semaphore TURNS =
            new Semaphore(Math.max(2, Runtime.getRuntime().availableProcessors() / 2), true);

    /**
     * Each failure doubles the number of commits until the next try, up to 2 to this power, so a full disk is not kept
     * busy.
     */
    private static final int MAX_BACKOFF = 10;

    private final Committer committer;
    private final WriterLock writer;
    private final LayerWriter layerWriter;
    private final AtomicBoolean awake = new AtomicBoolean();
    /** How many times in a row the work has failed, and the first commit after which it is tried again. */
    private int failures;

    private volatile long retryAt;
    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            0,
            1,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            new ThreadFactoryBuilder()
                    .setDaemon(true)
                    .setNameFormat("thence-upkeep")
                    .build(),
            new ThreadPoolExecutor.DiscardPolicy());

    public CompactionScheduler(Committer committer, WriterLock writer, LayerWriter layerWriter) {
        this.committer = committer;
        this.writer = writer;
        this.layerWriter = layerWriter;
    }

    /** Has whatever is due done in the background. */
    public void afterCommit(boolean wroteRun) {
        boolean due =
                wroteRun || (isReviewDue() && committer.group().head().summary().commit() >= retryAt);
        if (due && !awake.getAndSet(true)) {
            thread.execute(() -> {
                TURNS.acquireUninterruptibly();
                awake.set(false);
                try {
                    if (!review()) {
                        backOff();
                    }
                    merge(false);
                } catch (RuntimeException | OutOfMemoryError e) {
                    backOff();
                    LOG.warn("a merge failed, and will be tried again after a later commit: {}", e.getMessage());
                } finally {
                    TURNS.release();
                }
            });
        }
    }

    private boolean isReviewDue() {
        Snapshot head = committer.group().head();
        return head.summary().released() - committer.journal().reviewed()
                > MergePolicy.tolerableGarbage(head, layerWriter.tuning());
    }

    private synchronized void backOff() {
        retryAt = committer.group().head().summary().commit() + (1L << Math.min(failures++, MAX_BACKOFF));
    }

    /**
     * Measures the garbage once there may be much of it, and compacts if there is. False if that compaction did not
     * take effect.
     */
    private synchronized boolean review() {
        if (!isReviewDue()) {
            return true;
        }
        try (Compaction compaction = new Compaction(committer, layerWriter, Cancellation.NEVER)) {
            boolean done = !compaction.isWorthwhile() || compaction.run(writer, untilClosing());
            if (done) {
                committer.journal().setReviewed(compaction.released);
                failures = 0;
            }
            return done;
        }
    }

    private Cancellation untilClosing() {
        long[] lastOpen = {System.nanoTime()};
        return () -> {
            lastOpen[0] = thread.isShutdown() ? lastOpen[0] : System.nanoTime();
            if (System.nanoTime() - lastOpen[0] > LAST_WAIT_NANOS) {
                throw new StoreException("the store is closing");
            }
        };
    }

    /** Compacts now, on the caller's thread. The cancellation may stop it by throwing. */
    public synchronized void compact(Cancellation cancellation) {
        Cancellation closing = untilClosing();
        for (boolean done = false; !done; ) {
            try (Compaction compaction = new Compaction(committer, layerWriter, cancellation)) {
                done = compaction.run(writer, () -> {
                    cancellation.check();
                    closing.check();
                });
                committer.journal().setReviewed(compaction.released);
            }
        }
    }

    /** Compacts now, where that is only to save room. A failure is logged. */
    public void compactIfPossible() {
        try {
            compact(Cancellation.NEVER);
        } catch (StoreException e) {
            LOG.warn("a compaction failed, so unused terms stay until a later one: {}", e.getMessage());
        }
    }

    /** Merges the runs that are due, or all of them. */
    public synchronized void merge(boolean all) {
        try (StepwiseMerge merge = startMerge(all)) {
            for (boolean going = true; going && merge != null && !merge.isDone(); ) {
                merge.writeStep();
                going = merge.finishStep(committer::swap);
            }
        }
    }

    /** The snapshot is closed at once, as it would keep all the old files until the merge ends. */
    private @Nullable StepwiseMerge startMerge(boolean all) {
        try (Snapshot start = committer.snapshot()) {
            List<Layer> runs = start.layers().subList(0, start.runs());
            int from = all || runs.isEmpty() ? 0 : MergePolicy.dueFrom(runs, 0);
            return runs.size() - from > 1 ? new StepwiseMerge(layerWriter, runs, from, serial -> true) : null;
        }
    }

    /** Takes no more work, and waits for what it has. */
    public void stop() {
        thread.shutdown();
        Uninterruptibles.awaitTerminationUninterruptibly(thread);
    }
}
