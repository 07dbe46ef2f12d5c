package dev.thence.store;

import com.google.common.base.Preconditions;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.StoreException;
import dev.thence.index.Scratch;
import dev.thence.journal.Disk;
import dev.thence.journal.Folder;
import dev.thence.journal.Outbox;
import dev.thence.journal.Standing;
import dev.thence.journal.Summary;
import dev.thence.term.Interner;
import dev.thence.term.Vocabulary;
import dev.thence.text.Hits;
import dev.thence.text.TextIndex;
import dev.thence.text.Watch;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Statement;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A store that is open in this process. Any number of threads may read and write; commits take turns. */
public final class Store implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);

    private final Folder folder;
    private final Workshop workshop;
    private final TextIndex text;
    /** Guarded by {@code this}, as is every change of {@link #head}. */
    private final Journal journal;
    /** Not a lock, since a transaction may be prepared on one thread and committed on another. */
    private final Semaphore writer = new Semaphore(1, true);

    private final ExecutorService merger = Executors.newSingleThreadExecutor(job -> {
        Thread thread = new Thread(job, "thence-merger");
        thread.setDaemon(true);
        return thread;
    });
    /** Notified after each commit. */
    private final Object news = new Object();

    private volatile Snapshot head;
    private volatile boolean closed;

    /** Opens the store in a folder, creating it if the folder is missing or empty. */
    public static Store create(Path path) {
        return new Store(path, true, Tuning.standard(), new Disk());
    }

    /** Opens a store that exists. */
    public static Store open(Path path) {
        return new Store(path, false, Tuning.standard(), new Disk());
    }

    public Store(Path path, boolean create, Tuning tuning, Disk disk) {
        folder = new Folder(path, create, disk);
        workshop = new Workshop(folder, tuning);
        text = new TextIndex(folder.text(), folder::newTemporary);
        Journal opened = null;
        try {
            opened = new Journal(folder, workshop);
            journal = opened;
            head = journal.recover();
            if (head.layers().isEmpty()) {
                addAxioms();
            }
        } catch (RuntimeException e) {
            try (folder) {
                if (opened != null) {
                    opened.close();
                }
            }
            throw e;
        }
    }

    private void addAxioms() {
        try (Draft draft = newDraft()) {
            Vocabulary.TERMS.forEach(draft.terms()::intern);
            Vocabulary.DATATYPES.forEach(draft.terms()::intern);
            commit(draft, Map.of(), 0);
        }
    }

    /** The latest commit. This never waits. The caller closes it. */
    public Snapshot snapshot() {
        while (!closed) {
            Snapshot latest = head;
            if (latest.tryRetain()) {
                return latest;
            }
        }
        throw new StoreException(folder.path() + " is closed");
    }

    public Transaction begin(Isolation isolation) {
        return new Transaction(this, isolation);
    }

    /** A snapshot with further quads, and what follows from them, that nobody else sees. The caller closes it. */
    public Snapshot overlay(Snapshot base, Consumer<Consumer<Statement>> quads) {
        try (Draft draft = new Draft(workshop, base.retain())) {
            Interner terms = draft.terms();
            quads.accept(quad -> draft.write(
                    terms.intern(quad.getSubject()),
                    terms.intern(quad.getPredicate()),
                    terms.intern(quad.getObject()),
                    terms.intern(quad.getContext()),
                    true));
            return draft.view().retain();
        }
    }

    /** The strings among a snapshot's terms that match a search in Lucene's syntax. */
    public Hits search(Snapshot snapshot, String search, Watch watch) {
        try (Snapshot latest = snapshot()) {
            return text.search(search, snapshot.dictionary(), snapshot.committedTerms(), latest.dictionary(), watch);
        }
    }

    public void reportIndexingTo(TextIndex.Progress progress) {
        text.reportTo(progress);
    }

    public Path path() {
        return folder.path();
    }

    public long lastCommit() {
        return head.summary().commit();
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

    public Standing standing() {
        return journal.standing();
    }

    /** Returns once it is durable. A store that becomes a primary keeps the changes of its later commits only. */
    public synchronized void setStanding(Standing next) {
        checkOpen();
        journal.setStanding(
                next.acknowledging(standing().keepsChanges() ? standing().acknowledged() : lastCommit()));
    }

    /** Reads a primary's changes. The commit must not be before the acknowledged one. */
    public Outbox.Reader changesAfter(long commit) {
        return journal.outbox().new Reader(commit);
    }

    /** Says that the changes up to a commit are safe elsewhere, and need not be kept. */
    public synchronized void acknowledge(long commit) {
        checkOpen();
        journal.acknowledge(Math.max(commit, standing().acknowledged()));
    }

    /** The bytes that the store takes on disk. */
    public long bytes() {
        return folder.bytes();
    }

    /** A name for a temporary file in the store's folder. What a crash leaves there goes at the next opening. */
    public Path newTemporary() {
        return folder.newTemporary();
    }

    /** Checks the latest commit from end to end, and reports each fault found. */
    public void verify(Consumer<String> faults) {
        try (Snapshot snapshot = snapshot();
                Scratch scratch = workshop.scratch()) {
            new Audit(snapshot, scratch, faults).run();
            if (standing().keepsChanges()) {
                Outbox.Reader kept = changesAfter(standing().acknowledged());
                long last = standing().acknowledged();
                for (List<Outbox.Chunk> chunks = kept.next(); !chunks.isEmpty(); chunks = kept.next()) {
                    last = chunks.get(chunks.size() - 1).commit();
                }
                if (last < snapshot.summary().commit()) {
                    faults.accept("the outbox lacks the commits after " + last);
                }
            }
        }
    }

    /** Rewrites the store as one run, without deleted quads or unused terms. Commits wait meanwhile. */
    public void compact() {
        lockWriter();
        try {
            synchronized (this) {
                checkOpen();
                journal.outbox().begin();
                checkpoint(head.layers(), head.summary(), true);
            }
            text.discard();
        } finally {
            unlockWriter();
        }
    }

    Draft newDraft() {
        return new Draft(workshop, snapshot());
    }

    void lockWriter() {
        try {
            writer.acquire();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StoreException("interrupted while waiting for another transaction to commit", e);
        }
    }

    void unlockWriter() {
        writer.release();
    }

    private void checkOpen() {
        if (merger.isShutdown()) {
            throw new StoreException(folder.path() + " is closed");
        }
    }

    /** Whether a draft can be committed as it is. A compaction takes no number, but may drop terms that the draft uses. */
    boolean isCurrent(Draft draft) {
        Snapshot latest = head;
        return latest.summary().commit() == draft.base().summary().commit()
                && latest.dictionary().dropped() == draft.base().dictionary().dropped();
    }

    /** Makes a commit of the store's own from a current draft, and returns its number. The caller is the writer. */
    synchronized long commit(Draft draft, Map<String, String> namespaces) {
        checkOpen();
        standing().checkWritable();
        draft.view();
        if (draft.addedQuads() + draft.removedQuads() == 0
                && namespaces.equals(head.summary().namespaces())) {
            return lastCommit();
        }
        if (standing().role() == Standing.Role.COPY) {
            journal.setStanding(Standing.alone());
        }
        commit(draft, namespaces, lastCommit() + 1);
        return lastCommit();
    }

    /** Commits a current draft under a number. The caller is the writer. */
    synchronized void commit(Draft draft, Map<String, String> namespaces, long number) {
        checkOpen();
        Summary previous = head.summary();
        Preconditions.checkArgument(number > previous.commit(), "commit %s is not new", number);
        List<Layer> drafted = draft.view().layers();
        Summary summary = new Summary(number, draft.asserted(), namespaces);
        byte[] changes = journal.begin(number, out -> {
            Sets.union(previous.namespaces().keySet(), namespaces.keySet()).stream()
                    .filter(prefix -> !Objects.equals(previous.namespaces().get(prefix), namespaces.get(prefix)))
                    .forEach(prefix -> out.prefix(prefix, namespaces.get(prefix)));
            draft.changes(out);
        });
        if (draft.ownsRun()) {
            checkpoint(drafted, summary);
            return;
        }
        // A merge may have changed the layers since the draft began, but not what they hold.
        int below = head.layers().size();
        List<Layer> layers = new ArrayList<>(head.layers());
        layers.addAll(drafted.subList(draft.base().layers().size(), drafted.size()));
        if (layers.size() != below + 1) {
            layers = workshop.replaceTop(layers, below, Workshop.Content.NONE, false);
        }
        Layer own = layers.get(below);
        if (below > 0 && !journal.fits(own.bytes(), changes.length)) {
            checkpoint(layers, summary);
        } else {
            List<Layer> tidied = workshop.tidy(layers, head.runs());
            journal.append(previous, summary, own, changes);
            advance(new Snapshot(tidied, summary));
        }
    }

    /** Commits by writing the heap layers as a run. The pause this makes is what keeps writers from outrunning the disk. */
    private void checkpoint(List<Layer> layers, Summary summary) {
        long terms = layers.stream().mapToLong(layer -> layer.terms().size()).sum();
        // A quad uses at most four terms. Past twice that, the garbage outweighs the cost of rewriting the rest.
        checkpoint(
                layers,
                summary,
                terms > 8 * summary.asserted() + workshop.tuning().heapRows() / 4);
    }

    private void checkpoint(List<Layer> layers, Summary summary, boolean compacting) {
        int runs = compacting ? 0 : (int) layers.stream().filter(Layer::isRun).count();
        List<Layer> all = compacting
                ? workshop.compact(layers)
                : runs == layers.size() ? layers : workshop.replaceTop(layers, runs, Workshop.Content.NONE, true);
        try {
            journal.checkpoint(summary, all);
            advance(new Snapshot(all, summary));
        } finally {
            all.subList(runs, all.size()).forEach(Layer::release);
        }
        merger.execute(() -> {
            try {
                mergeRuns(false);
            } catch (RuntimeException e) {
                LOG.warn("a merge failed, and will be tried again after a later commit: {}", e.getMessage());
            }
        });
    }

    private void advance(Snapshot next) {
        Snapshot previous = head;
        head = next;
        previous.close();
        synchronized (news) {
            news.notifyAll();
        }
    }

    /** Merges the runs that are due, or all of them. Commits go on meanwhile. */
    void mergeRuns(boolean all) {
        try (Snapshot start = snapshot()) {
            List<Layer> runs = start.layers().subList(0, start.runs());
            int from = all || runs.isEmpty() ? 0 : Workshop.dueFrom(runs, 0);
            if (runs.size() - from > 1) {
                List<Layer> merged = workshop.replaceTop(runs, from, Workshop.Content.NONE, true);
                try {
                    swap(runs, merged);
                } finally {
                    merged.get(from).release();
                }
            }
        }
    }

    private synchronized void swap(List<Layer> runs, List<Layer> merged) {
        List<Layer> layers = head.layers();
        // A large transaction that began before an earlier merge brings that merge's inputs back with it.
        if (layers.size() >= runs.size() && layers.subList(0, runs.size()).equals(runs)) {
            List<Layer> swapped = new ArrayList<>(merged);
            swapped.addAll(layers.subList(runs.size(), layers.size()));
            journal.replaceRuns(swapped.stream().filter(Layer::isRun).toList());
            advance(new Snapshot(swapped, head.summary()));
        }
    }

    /** Lets a merge under way finish, and lets go of the folder. Snapshots that are still open stay readable. */
    @Override
    public void close() {
        Uninterruptibles.awaitTerminationUninterruptibly(stopMerges());
        synchronized (this) {
            if (!closed) {
                closed = true;
                try (folder;
                        journal;
                        text) {
                    head.close();
                }
            }
        }
    }

    private synchronized ExecutorService stopMerges() {
        merger.shutdown();
        return merger;
    }
}
