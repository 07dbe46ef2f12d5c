package dev.thence.storage.sort;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A part of a large write, on a thread of its own. Its owner must wait for it before closing the files they share. */
public final class BackgroundTask {
    /** No task waits for a thread, so tasks may wait for one another without a deadlock. */
    private static final Executor THREADS = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            5,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            new ThreadFactoryBuilder()
                    .setDaemon(true)
                    .setNameFormat("thence-writer")
                    .build());

    private final CountDownLatch done = new CountDownLatch(1);
    private @Nullable Throwable failure;

    private BackgroundTask() {}

    public static BackgroundTask start(Runnable work) {
        BackgroundTask fork = new BackgroundTask();
        THREADS.execute(() -> fork.run(work));
        return fork;
    }

    private void run(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            failure = e;
        } finally {
            done.countDown();
        }
    }

    /** Waits for the end, whatever the outcome, even if the caller is interrupted. */
    public void await() {
        Uninterruptibles.awaitUninterruptibly(done);
    }

    /** Waits for the end, and throws what the work threw. */
    public void join() {
        await();
        if (failure != null) {
            Throwables.throwIfUnchecked(failure);
        }
    }

    boolean isDone() {
        return done.getCount() == 0;
    }
}
