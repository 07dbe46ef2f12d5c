package dev.thence.store.commit;

import dev.thence.ChangesGoneException;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.Outbox;
import dev.thence.store.layer.Setting;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/**
 * The feed: the facts that each commit gained and lost, for as long as the setting {@code keep-changes} says. A commit puts
 * them in the outbox, so they are durable with it, and readers read them from there at their own pace.
 *
 * <p>Each commit names the one before it. So whatever has made a gap, a reader notices it, and is never given a part for the whole.
 */
public final class FactFeed {
    /** Bounds the terms of the commits that readers share, and so roughly their heap. */
    private static final int SHARED_BYTES = 2 << 20;

    private static final int COMMIT_OVERHEAD = 500;

    /** How long a reader that has caught up rests. In a burst of commits it then takes many at once, and no commit has to wake it. */
    private static final Duration REST = Duration.ofMillis(50);

    private static final Duration PATIENCE = Duration.ofMillis(250);

    private final Committer committer;
    private final ChangeFeed news;

    /** The small commits that were read last, by the number of the commit before each. Many readers then cost little more than one. */
    private final Map<Long, FeedPart> recent = new ConcurrentHashMap<>();

    /** The same, oldest first. Its monitor lets one reader at a time go to the files. */
    private final Queue<FeedPart> arrivals = new ArrayDeque<>();

    private long sharedBytes;

    public FactFeed(Committer committer, ChangeFeed news) {
        this.committer = committer;
        this.news = news;
    }

    private CommitMetadata latest() {
        return committer.group().head().summary();
    }

    /** Removes the files whose commits are all older than the feed keeps. A failure is logged, and costs only room. */
    public void expire() {
        if (committer.journal().hasFeedFiles()) {
            Duration kept = Setting.keepChanges(latest());
            try {
                committer.dropFeed(kept.isZero() ? Long.MAX_VALUE : System.currentTimeMillis() - kept.toMillis());
            } catch (StoreException e) {
                LoggerFactory.getLogger(FactFeed.class)
                        .warn("old changes stay in the feed's files for now: {}", e.getMessage());
            }
        }
    }

    /** Removes all the commits so far. It gives the last of them, unless the feed had none. */
    public OptionalLong erase() {
        committer.flushed().close();
        OptionalLong last = committer.dropFeed(Long.MAX_VALUE);
        synchronized (arrivals) {
            recent.clear();
            arrivals.clear();
            sharedBytes = 0;
        }
        return last;
    }

    /** Reads all of the feed's chunks, so that a damaged one throws. */
    public void check() {
        Outbox.Reader files = committer.journal().outbox().new Reader(0, true);
        long last = latest().commit();
        List<Outbox.Chunk> chunks = files.next();
        while (!chunks.isEmpty() && chunks.get(0).commit() < last) {
            chunks = files.next();
        }
    }

    private void share(FeedPart part) {
        if (part.isFirst()
                && part.isLast()
                && part.weight < SHARED_BYTES / 64
                && !recent.containsKey(part.previous())) {
            recent.put(part.previous(), part);
            arrivals.add(part);
            sharedBytes += part.weight + COMMIT_OVERHEAD;
            while (sharedBytes > SHARED_BYTES) {
                FeedPart oldest = arrivals.remove();
                recent.remove(oldest.previous());
                sharedBytes -= oldest.weight + COMMIT_OVERHEAD;
            }
        }
    }

    /** Reads the commits after one, in order. It is for one thread. */
    public final class Reader {
        private final Regime regime;
        private final long since;
        private final Outbox.Reader files;

        /** The last commit that has been given whole. */
        private long done;

        private boolean inCommit;
        private boolean rested;

        /** Throws unless the store has had that commit, and keeps changes under that regime. */
        public Reader(long since, Regime regime) {
            CommitMetadata now = latest();
            if (Setting.keepChanges(now).isZero()) {
                throw new ChangesGoneException(
                        "this store keeps no changes. Start the feed with: thence settings STORE keep-changes 7d");
            }
            if (since < 0 || since > now.commit()) {
                throw new InputException("this store has had no commit " + since + ". Its latest is " + now.commit());
            }
            if (regime == Regime.OWL_RL && !now.reasoning().owl()) {
                throw new InputException(
                        "the feed has owl-rl only while the store maintains it. Run: thence maintain STORE owl-rl");
            }
            this.regime = regime;
            this.since = since;
            this.done = since;
            this.files = committer.journal().outbox().new Reader(since, true);
        }

        /** The last commit that has been given whole. */
        public long done() {
            return done;
        }

        /**
         * The next parts, or none if it has caught up.
         *
         * @throws ChangesGoneException if the next commit is not kept
         */
        public List<FeedPart> next() {
            committer.checkOpen();
            if (!inCommit && done >= latest().commit()) {
                return List.of();
            }
            List<FeedPart> parts = shared();
            if (parts.isEmpty()) {
                synchronized (arrivals) {
                    parts = shared();
                    if (parts.isEmpty()) {
                        parts = files.next().stream().map(FeedPart::new).toList();
                        parts.forEach(FactFeed.this::share);
                    }
                }
            }
            List<FeedPart> valid = new ArrayList<>(parts.size());
            for (int i = 0; i < parts.size() && follows(parts.get(i)); i++) {
                FeedPart part = parts.get(i);
                valid.add(part);
                inCommit = !part.isLast();
                done = inCommit ? done : part.commit();
            }
            if (valid.isEmpty()) {
                throw new ChangesGoneException("the feed does not have the changes after commit " + done
                        + (regime == Regime.OWL_RL ? " under owl-rl" : "")
                        + ". Read the store afresh, and go on from the commit that was read");
            }
            files.skipPast(valid.get(valid.size() - 1).chunk);
            rested = false;
            return valid;
        }

        private List<FeedPart> shared() {
            List<FeedPart> parts = new ArrayList<>();
            for (FeedPart part = inCommit ? null : recent.get(done); part != null; part = recent.get(part.commit())) {
                parts.add(part);
            }
            return parts;
        }

        private boolean follows(FeedPart part) {
            boolean expired = done == since
                    && !inCommit
                    && part.time
                            < System.currentTimeMillis()
                                    - Setting.keepChanges(latest()).toMillis();
            return part.previous() == done
                    && part.isFirst() != inCommit
                    && !expired
                    && (part.hasOwl || regime != Regime.OWL_RL);
        }

        /** Waits a moment at most for a further commit. A reader calls this once it has all that there was. */
        public void await() throws InterruptedException {
            if (rested) {
                news.awaitCommit(done + 1, PATIENCE);
            } else {
                Thread.sleep(REST.toMillis());
            }
            rested = true;
        }

        /** The number of the store's latest commit. */
        public long latestCommit() {
            return latest().commit();
        }
    }
}
