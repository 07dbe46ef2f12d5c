package dev.thence.store.commit;

import dev.thence.StoreException;
import dev.thence.store.layer.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Group commit: lets several commits share one sync of the log. The next writer builds on the {@link #tip}, the latest
 * commit, which may not be durable yet. Readers see only the {@link #head}, the latest durable one. A committer that
 * finds no sync under way makes one for all that are queued. If it fails they all fail, and so does whatever was built
 * on them.
 */
public final class GroupCommit {
    /** A commit on its way to the disk. */
    public final class Ticket {
        private final Snapshot snapshot;
        private final byte[] entry;
        private final long outboxEnd;
        private boolean done;
        private @Nullable Throwable failure;

        private Ticket(Snapshot snapshot, byte[] entry, long outboxEnd) {
            this.snapshot = snapshot;
            this.entry = entry;
            this.outboxEnd = outboxEnd;
        }

        /**
         * Returns once the commit is durable and visible. An interrupt cannot call it back, and so does not end the
         * wait.
         */
        public void await() {
            settle();
            if (failure != null) {
                throw new StoreException(String.valueOf(failure.getMessage()), failure);
            }
        }

        private void settle() {
            List<Ticket> batch = turn(this);
            if (!batch.isEmpty()) {
                sync(batch);
            }
        }
    }

    private final Journal journal;
    private final Runnable announce;

    /** The commits that are not durable, oldest first. A sync under way covers the first few. */
    private final List<Ticket> queued = new ArrayList<>();

    private volatile Snapshot head;
    private boolean syncing;
    private long failures;
    private String lastFailure = "";

    GroupCommit(Journal journal, Snapshot head, Runnable announce) {
        this.journal = journal;
        this.head = head;
        this.announce = announce;
    }

    /** The latest durable commit. It is not retained. */
    public Snapshot head() {
        return head;
    }

    /** The latest commit. The caller closes it. */
    public synchronized Snapshot tip() {
        return (queued.isEmpty() ? head : queued.get(queued.size() - 1).snapshot).retain();
    }

    /** The number of syncs that have failed. A tip is good for as long as this stays the same. */
    public synchronized long failures() {
        return failures;
    }

    synchronized long queuedBytes() {
        long bytes = 0;
        for (Ticket ticket : queued) {
            bytes += ticket.entry.length;
        }
        return bytes;
    }

    /** The ticket of the tip, or null if that is durable. */
    public synchronized @Nullable Ticket last(long failuresSeen) {
        if (failures != failuresSeen) {
            throw new StoreException(lastFailure);
        }
        return queued.isEmpty() ? null : queued.get(queued.size() - 1);
    }

    /** Queues a commit that was built on the tip. */
    synchronized Ticket add(Supplier<Snapshot> next, byte[] entry, long failuresSeen) {
        last(failuresSeen);
        queued.add(new Ticket(next.get(), entry, journal.outbox().queue()));
        return queued.get(queued.size() - 1);
    }

    /** Returns when the tip is the head. The caller keeps others from adding. */
    public void drain() {
        Ticket last;
        synchronized (this) {
            last = last(failures);
        }
        if (last != null) {
            last.settle();
        }
    }

    /** Makes a snapshot the head, with nothing queued. */
    void advance(Snapshot next) {
        Snapshot previous;
        synchronized (this) {
            previous = head;
            head = next;
        }
        previous.close();
        announce.run();
    }

    /** Waits until the ticket is done, or until it is the caller's turn to sync. Gives what to sync. */
    private synchronized List<Ticket> turn(Ticket ticket) {
        boolean interrupted = false;
        while (syncing && !ticket.done) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        syncing |= !ticket.done;
        return ticket.done ? List.of() : List.copyOf(queued);
    }

    private void sync(List<Ticket> batch) {
        Throwable failure = null;
        try {
            List<byte[]> entries = new ArrayList<>(batch.size());
            batch.forEach(ticket -> entries.add(ticket.entry));
            journal.append(entries);
        } catch (RuntimeException | Error e) {
            failure = e;
        }
        finish(batch.size(), failure).forEach(Snapshot::close);
        announce.run();
    }

    /** Gives the snapshots that are no longer needed. */
    private synchronized List<Snapshot> finish(int synced, @Nullable Throwable failure) {
        List<Ticket> ended = queued.subList(0, failure == null ? synced : queued.size());
        List<Snapshot> unneeded = new ArrayList<>();
        for (Ticket ticket : ended) {
            ticket.done = true;
            ticket.failure = failure;
            unneeded.add(failure == null ? head : ticket.snapshot);
            if (failure == null) {
                journal.outbox().confirm(ticket.outboxEnd);
                head = ticket.snapshot;
            }
        }
        if (failure != null) {
            failures++;
            lastFailure = String.valueOf(failure.getMessage());
            journal.outbox().abandon();
        }
        ended.clear();
        syncing = false;
        notifyAll();
        return unneeded;
    }
}
