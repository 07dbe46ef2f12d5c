package dev.thence.store.commit;

import dev.thence.storage.file.Outbox;
import dev.thence.storage.file.ReplicationState;
import java.io.Reader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A store's commits as replication sees them: its role, news of each commit, and the changes that a primary keeps. */
public final class ChangeFeed {
    private final Committer committer;
    private final Journal journal;

    /** Notified after each commit. */
    private final Object news;

    public ChangeFeed(Committer committer, Object news) {
        this.committer = committer;
        this.journal = committer.journal();
        this.news = news;
    }

    private long lastCommit() {
        return committer.group().head().summary().commit();
    }

    public ReplicationState state() {
        return journal.replication();
    }

    /** Returns once it is durable. A store that becomes a primary keeps the changes of its later commits only. */
    public void setState(ReplicationState next) {
        committer.setReplication(now -> next.acknowledging(now.keepsChanges() ? now.acknowledged() : lastCommit()));
    }

    /** Waits a while at most for a commit, and says whether it has come. */
    public boolean awaitCommit(long commit, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        synchronized (news) {
            while (lastCommit() < commit && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(news, deadline - System.nanoTime());
            }
        }
        return lastCommit() >= commit;
    }

    public static void announce(Object news) {
        synchronized (news) {
            news.notifyAll();
        }
    }

    /** Reads a primary's asserted changes. The commit must not be before the acknowledged one. */
    public Outbox.Reader changesAfter(long commit) {
        return journal.outbox().new Reader(commit, false);
    }

    /** Says that the changes up to a commit are safe elsewhere, and need not be kept. */
    public void acknowledge(long commit) {
        committer.acknowledge(commit);
    }

    /** Checks that a primary still has every change up to a commit that it has not published. */
    public void verify(long commit, Consumer<String> faults) {
        if (state().keepsChanges()) {
            long last = state().acknowledged();
            Outbox.Reader kept = changesAfter(last);
            for (List<Outbox.Chunk> chunks = kept.next(); !chunks.isEmpty(); chunks = kept.next()) {
                last = chunks.get(chunks.size() - 1).commit();
            }
            if (last < commit) {
                faults.accept("the outbox lacks the commits after " + last);
            }
        }
    }
}
