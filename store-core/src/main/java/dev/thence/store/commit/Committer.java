package dev.thence.store.commit;

import com.google.common.base.Preconditions;
import com.google.common.collect.Sets;
import dev.thence.StoreException;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.WriteSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Changes what the store's latest state is: by a commit, or by other layers with the same content. Its monitor keeps
 * the files and the snapshots in step. Reads take no lock.
 */
public final class Committer implements AutoCloseable {
    private final Journal journal;
    private final LayerWriter layerWriter;
    private final GroupCommit group;
    private volatile boolean closed;

    /** Takes over the journal. The callback is run after each commit becomes visible. */
    public Committer(Journal journal, LayerWriter layerWriter, Runnable announce) {
        this.journal = journal;
        this.layerWriter = layerWriter;
        this.group = new GroupCommit(journal, journal.recover(), announce);
    }

    public GroupCommit group() {
        return group;
    }

    public Journal journal() {
        return journal;
    }

    public boolean isClosed() {
        return closed;
    }

    /** The latest durable commit, which the caller closes. This never waits. */
    public Snapshot snapshot() {
        while (true) {
            checkOpen();
            Snapshot latest = group.head();
            if (latest.tryRetain()) {
                return latest;
            }
        }
    }

    public void checkOpen() {
        if (closed) {
            throw new StoreException(journal.folder() + " is closed");
        }
    }

    /**
     * Commits a write set of the tip, under a number and with the prefixes and settings that it leaves. The caller is
     * the writer. A small commit is only queued, and its ticket is returned.
     */
    public synchronized GroupCommit.@Nullable Ticket commit(
            WriteSet writeSet,
            Map<String, String> namespaces,
            Map<String, String> settings,
            long number,
            long failuresSeen) {
        checkOpen();
        try (Snapshot tip = group.tip()) {
            group.last(failuresSeen);
            CommitMetadata previous = tip.summary();
            Preconditions.checkArgument(number > previous.commit(), "commit %s is not new", number);
            Snapshot view = writeSet.view();
            CommitMetadata summary = view.summary().committed(number, namespaces, settings);
            byte[] changes =
                    journal.begin(previous, summary, writeSet, out -> changes(previous, summary, writeSet, out));
            List<Layer> layers = view.layers();
            if (!writeSet.ownsRun()) {
                // A merge may have changed the layers since the write set began, but not what they hold.
                int below = tip.layers().size();
                layers = new ArrayList<>(tip.layers());
                layers.addAll(view.layers()
                        .subList(writeSet.base().layers().size(), view.layers().size()));
                if (layers.size() != below + 1) {
                    layers = layerWriter.replaceTop(layers, below, LayerWriter.Content.NONE, false);
                }
                Layer own = layers.get(below);
                if (below == 0 || journal.fits(group.queuedBytes() + own.bytes(), changes.length)) {
                    List<Layer> tidied = layerWriter.tidy(layers, tip.runs());
                    return group.add(
                            () -> view.with(tidied, summary),
                            journal.entry(previous, summary, own, changes),
                            failuresSeen);
                }
            }
            // The pause that this makes is what keeps writers from outrunning the disk.
            group.drain();
            group.last(failuresSeen);
            checkpoint(view, layers, summary, writeSet.writer());
            return null;
        }
    }

    private static void changes(CommitMetadata previous, CommitMetadata next, WriteSet writeSet, ChangeSink out) {
        if (!next.reasoning().equals(previous.reasoning())) {
            out.reasoning(next.reasoning());
        }
        for (Setting setting : Setting.values()) {
            if (setting != Setting.MAINTAIN && !setting.in(next).equals(setting.in(previous))) {
                out.setting(setting, setting.in(next));
            }
        }
        Sets.union(previous.namespaces().keySet(), next.namespaces().keySet()).stream()
                .filter(prefix -> !Objects.equals(
                        previous.namespaces().get(prefix), next.namespaces().get(prefix)))
                .forEach(prefix -> out.prefix(prefix, next.namespaces().get(prefix)));
        writeSet.changes(out);
    }

    /**
     * Puts a write set that asserts nothing new in the place of the latest commit, under the same number, as replicas
     * must keep their primary's numbers. A store that cannot be written to keeps it only until it is closed. No other
     * writer may be at work.
     */
    synchronized void amend(WriteSet writeSet, boolean durably) {
        Snapshot view = writeSet.view();
        if (durably) {
            journal.outbox().begin();
            checkpoint(view, view.layers(), view.summary(), writeSet.writer());
            // The facts have changed with no commit, so the feed no longer leads to them.
            dropFeed(Long.MAX_VALUE);
        } else {
            group.advance(view.with(view.layers(), view.summary()));
        }
    }

    /** Writes the heap layers as a run, and starts an empty log. */
    private void checkpoint(Snapshot content, List<Layer> layers, CommitMetadata summary, LayerWriter writer) {
        int runs = (int) layers.stream().filter(Layer::isRun).count();
        List<Layer> all =
                runs == layers.size() ? layers : writer.replaceTop(layers, runs, LayerWriter.Content.NONE, true);
        try {
            journal.checkpoint(summary, all);
            group.advance(content.with(all, summary));
        } finally {
            all.subList(runs, all.size()).forEach(Layer::release);
        }
    }

    /** The latest commit, with all its layers on disk. The caller closes it. */
    public synchronized Snapshot flushed() {
        checkOpen();
        group.drain();
        Snapshot head = group.head();
        if (head.runs() < head.layers().size()) {
            journal.outbox().begin();
            checkpoint(head, head.layers(), head.summary(), layerWriter);
        }
        return snapshot();
    }

    /** Puts runs in the place of those that they were made from, unless those are gone. Says whether it did. */
    public synchronized boolean swap(List<Layer> runs, List<Layer> merged) {
        checkOpen();
        group.drain();
        Snapshot head = group.head();
        // A large transaction that began before an earlier merge brings that merge's inputs back with it.
        if (!head.startsWith(runs)) {
            return false;
        }
        List<Layer> swapped = new ArrayList<>(merged);
        swapped.addAll(head.layers().subList(runs.size(), head.layers().size()));
        journal.replaceRuns(swapped.stream().filter(Layer::isRun).toList());
        group.advance(head.with(swapped, head.summary()));
        return true;
    }

    public synchronized void setReplication(UnaryOperator<ReplicationState> change) {
        checkOpen();
        group.drain();
        journal.setReplication(change.apply(journal.replication()));
    }

    /** See {@link Journal#dropFeed}. It waits for no writer unless there is something to drop. */
    OptionalLong dropFeed(long before) {
        if (journal.oldestFeedTime() >= before) {
            return OptionalLong.empty();
        }
        synchronized (this) {
            checkOpen();
            group.drain();
            return journal.dropFeed(before);
        }
    }

    synchronized void acknowledge(long commit) {
        checkOpen();
        journal.acknowledge(Math.max(commit, journal.replication().acknowledged()));
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            group.drain();
            closed = true;
            try (journal) {
                group.head().close();
            }
        }
    }
}
