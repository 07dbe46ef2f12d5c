package dev.thence.sail;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.store.commit.FactFeed;
import dev.thence.store.commit.FeedPart;
import java.util.List;

/** A listener that follows the feed on a thread of its own, until this is closed. */
public final class ChangeSubscription implements AutoCloseable {
    private final Thread thread;
    private volatile boolean closed;

    ChangeSubscription(FactFeed.Reader feed, Regime regime, ChangeListener listener) {
        List<FeedPart> first = feed.next();
        thread = new Thread(() -> follow(feed, first, regime, listener), "thence-listener");
        thread.setDaemon(true);
        thread.start();
    }

    private void follow(FactFeed.Reader feed, List<FeedPart> first, Regime regime, ChangeListener listener) {
        try {
            long goal = 0;
            for (List<FeedPart> parts = first; !closed; parts = feed.next()) {
                for (int i = 0; i < parts.size() && !closed; i++) {
                    give(parts.get(i), regime, listener);
                }
                if (feed.done() >= goal) {
                    feed.await();
                    goal = feed.latestCommit();
                }
            }
        } catch (InterruptedException e) {
            listener.failed(new StoreException("the listener's thread was interrupted", e));
        } catch (RuntimeException e) {
            if (!closed) {
                listener.failed(e);
            }
        }
    }

    private static void give(FeedPart part, Regime regime, ChangeListener listener) {
        for (FeedPart.Line line : part.lines()) {
            if (line.isOf(regime)) {
                listener.changed(part.commit(), line.gained(), line.quad());
            }
        }
        if (part.isLast()) {
            listener.committed(part.commit());
        }
    }

    /** Returns once the listener's last call has, unless the listener itself calls this. */
    @Override
    public void close() {
        closed = true;
        if (!Thread.currentThread().equals(thread)) {
            Uninterruptibles.joinUninterruptibly(thread);
        }
    }
}
