package dev.thence.index;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import org.jspecify.annotations.Nullable;

/** A part of a large write, on a thread of its own. Its owner must wait for it before closing the files they share. */
public final class Job {
    private final Thread thread;
    private @Nullable Throwable failure;

    private Job(Runnable work) {
        thread = new Thread(() -> run(work), "thence-writer");
    }

    public static Job start(Runnable work) {
        Job job = new Job(work);
        job.thread.start();
        return job;
    }

    private void run(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    /** Waits for the end, whatever the outcome, even if the caller is interrupted. */
    public void await() {
        Uninterruptibles.joinUninterruptibly(thread);
    }

    /** Waits for the end, and throws what the work threw. */
    public void join() {
        await();
        if (failure != null) {
            Throwables.throwIfUnchecked(failure);
        }
    }

    boolean isDone() {
        return !thread.isAlive();
    }
}
