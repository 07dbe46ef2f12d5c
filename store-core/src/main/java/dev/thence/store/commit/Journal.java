package dev.thence.store.commit;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.DamageException;
import dev.thence.StoreException;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.Manifest;
import dev.thence.storage.file.Outbox;
import dev.thence.storage.file.ReplicationState;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.storage.file.WriteAheadLog;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.SharedFile;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.WriteSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the files in step with the latest snapshot. A commit in the log is its {@link CommitMetadata} followed by its
 * {@link Layer}, counts included, so recovery infers nothing. It ends with the commit's chunks of the outbox, if it has any.
 *
 * <p>An entry is an int32 -n and then n commits, each after its int32 length. In version 1 it was one commit alone,
 * whose first byte is never negative, so a log that version 1 began is simply continued.
 */
public final class Journal implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final int REPLAY_BATCH = 64;

    private final StoreDirectory folder;
    private final LayerWriter layerWriter;
    private final Outbox outbox;
    private volatile Manifest manifest;
    /** It may have acknowledged more than the manifest's. That is written down only when there is another reason to. */
    private volatile ReplicationState replication;

    private volatile long reviewed;
    private WriteAheadLog log;
    /** The runs that the manifest names, held so that their files stay. */
    private List<Layer> runs = List.of();
    /** Set while the manifest on disk may be one that failed to be written, which must not take effect. */
    private boolean inDoubt;

    public Journal(StoreDirectory folder, LayerWriter layerWriter) {
        this.folder = folder;
        this.layerWriter = layerWriter;
        Optional<Manifest> found = folder.readManifest();
        manifest = found.orElseGet(() -> new Manifest(
                Manifest.FORMAT_VERSION,
                ReplicationState.alone(),
                folder.nextNumber(),
                0,
                0,
                CommitMetadata.NOTHING,
                List.of(),
                List.of()));
        replication = manifest.replication();
        reviewed = manifest.reviewed();
        outbox = folder.openOutbox(manifest);
        if (found.isPresent() && !Files.exists(folder.log(manifest.log()))) {
            throw new DamageException(folder.log(manifest.log()), "it is missing");
        }
        log = folder.openLog(manifest.log());
        inDoubt = found.isEmpty();
    }

    /** Reads the store back as of its last commit. */
    Snapshot recover() {
        settle();
        runs = new ArrayList<>();
        for (Manifest.Run run : manifest.runs()) {
            runs.add(layerWriter.open(run));
        }
        List<LoggedCommit> commits = new ArrayList<>();
        boolean torn = log.replay(manifest.logEnd(), entry -> split(entry, commits));
        if (!folder.isReadOnly()) {
            folder.sweep(manifest);
        }
        Snapshot recovered = replay(commits);
        if (torn) {
            LOG.warn(
                    "{} ends in a write that was not finished, as after a crash. It is dropped, and the store goes on from commit {}",
                    folder.log(manifest.log()),
                    recovered.summary().commit());
        }
        return recovered;
    }

    /**
     * Comes before any change. Runs and logs of every version are read as they are, so one atomic replacement of the
     * manifest changes the format. Until then the release that wrote the store still opens it.
     */
    void upgrade() {
        if (manifest.version() < Manifest.FORMAT_VERSION) {
            LOG.warn(
                    "upgrading {} from format {} to format {}. Earlier releases will no longer open it",
                    folder.path(),
                    manifest.version(),
                    Manifest.FORMAT_VERSION);
            name(replication, manifest.log(), manifest.summary(), runs, manifest.outbox());
        }
    }

    private record LoggedCommit(int version, ByteBuffer bytes) {}

    private static void split(ByteBuffer entry, List<LoggedCommit> commits) {
        if (entry.get(0) >= 0) {
            commits.add(new LoggedCommit(Manifest.FIRST_VERSION, entry));
            return;
        }
        for (int left = -entry.getInt(); left > 0; left--) {
            int length = entry.getInt();
            commits.add(new LoggedCommit(Manifest.FORMAT_VERSION, entry.slice(entry.position(), length)));
            entry.position(entry.position() + length);
        }
    }

    private Snapshot replay(List<LoggedCommit> commits) {
        List<Layer> layers = new ArrayList<>(runs);
        CommitMetadata summary = manifest.summary();
        int merged = layers.size();
        for (LoggedCommit commit : commits) {
            long last = summary.commit();
            summary = CommitMetadata.readFrom(commit.bytes, summary, commit.version);
            // A replica takes several of its primary's commits in one.
            if (summary.commit() <= last) {
                throw new DamageException(
                        folder.log(manifest.log()), "commit " + summary.commit() + " comes after " + last);
            }
            layers.add(Layer.readFrom(commit.bytes));
            boolean inFeed = !Setting.keepChanges(summary).isZero();
            if ((inFeed || replication.keepsChanges()) && commit.bytes.hasRemaining() && !folder.isReadOnly()) {
                byte[] chunks = new byte[commit.bytes.remaining()];
                commit.bytes.get(chunks);
                outbox.stage(chunks, inFeed);
                outbox.confirm(outbox.queue());
            }
            if (layers.size() - merged == REPLAY_BATCH) {
                layers = layerWriter.replaceTop(layers, merged++, LayerWriter.Content.NONE, false);
            }
        }
        if (layers.size() > runs.size() + 1) {
            layers = layerWriter.replaceTop(layers, runs.size(), LayerWriter.Content.NONE, false);
        }
        return new Snapshot(layers, summary);
    }

    Path folder() {
        return folder.path();
    }

    /** See {@link Manifest#reviewed}. */
    public long reviewed() {
        return reviewed;
    }

    public void setReviewed(long released) {
        reviewed = released;
    }

    ReplicationState replication() {
        return replication;
    }

    Outbox outbox() {
        return outbox;
    }

    /**
     * Starts a commit. A primary's changes and the feed's go in the outbox, and are returned for the log's entry. If they are
     * more than a log holds, only enough of them to show that are returned.
     */
    byte[] begin(CommitMetadata previous, CommitMetadata next, WriteSet writeSet, Consumer<ChangeSink> changes) {
        upgrade();
        outbox.begin();
        ByteArrayOutputStream chunks = new ByteArrayOutputStream();
        boolean inFeed = !Setting.keepChanges(next).isZero();
        Consumer<byte[]> stage = chunk -> {
            outbox.stage(chunk, inFeed);
            if (fits(0, chunks.size())) {
                chunks.writeBytes(chunk);
            }
        };
        if (replication.keepsChanges()) {
            ChangeCodec codec = new ChangeCodec(next.commit(), stage);
            changes.accept(codec);
            codec.flush(true);
        }
        if (inFeed) {
            FeedPart.Writer feed =
                    new FeedPart.Writer(previous, next, writeSet.view().dictionary(), stage);
            writeSet.delta().forEachRegime(feed);
            feed.flush(true);
        }
        return chunks.toByteArray();
    }

    /** Whether the feed has any file whose log is gone. */
    boolean hasFeedFiles() {
        return oldestFeedTime() != Long.MAX_VALUE;
    }

    /** When the oldest such file was sealed. */
    long oldestFeedTime() {
        for (Outbox.Sealed file : manifest.outbox()) {
            if (file.isInFeed()) {
                return file.feedTime();
            }
        }
        return Long.MAX_VALUE;
    }

    /** Takes the files that were sealed before a time out of the feed, and gives the last commit that they have. */
    OptionalLong dropFeed(long before) {
        settle();
        List<Outbox.Sealed> files = manifest.outbox();
        name(
                replication,
                manifest.log(),
                manifest.summary(),
                runs,
                files.stream()
                        .map(file -> file.feedTime() < before ? file.outOfFeed() : file)
                        .toList());
        return files.stream()
                .filter(file -> file.isInFeed() && file.feedTime() < before)
                .mapToLong(Outbox.Sealed::lastCommit)
                .max();
    }

    /**
     * Whether the log has room for an entry. Changes have room of their own, so a primary writes runs no more often.
     */
    boolean fits(long layerBytes, long changeBytes) {
        long room = layerWriter.tuning().logBytes();
        long changes = outbox.size();
        return log.size() - changes + layerBytes <= room && changes + changeBytes <= room;
    }

    /** A commit as the log has it. */
    byte[] entry(CommitMetadata previous, CommitMetadata summary, Layer layer, byte[] chunks) {
        settle();
        ByteArrayDataOutput entry = ByteStreams.newDataOutput();
        summary.writeTo(entry, previous);
        layer.writeTo(entry);
        entry.write(chunks);
        return entry.toByteArray();
    }

    /** Makes commits durable, with one sync. One thread does so at a time, and needs no other lock. */
    void append(List<byte[]> commits) {
        int length = Integer.BYTES;
        for (byte[] commit : commits) {
            length += Integer.BYTES + commit.length;
        }
        ByteBuffer entry = ByteBuffer.allocate(length).putInt(-commits.size());
        commits.forEach(commit -> entry.putInt(commit.length).put(commit));
        log.append(entry.array());
    }

    void setReplication(ReplicationState next) {
        settle();
        name(next, manifest.log(), manifest.summary(), runs, manifest.outbox());
    }

    /** Lets go of the changes up to a commit. */
    void acknowledge(long commit) {
        replication = replication.acknowledging(commit);
        if (manifest.outbox().stream().anyMatch(file -> file.lastCommit() <= commit && !file.isInFeed())) {
            setReplication(replication);
        }
    }

    /** Commits by naming runs that hold everything, and starts an empty log. */
    void checkpoint(CommitMetadata summary, List<Layer> newRuns) {
        settle();
        long oldNumber = manifest.log();
        long number = folder.nextNumber();
        WriteAheadLog fresh = folder.openLog(number);
        try {
            name(replication, number, summary, newRuns, outbox.seal(summary.commit()));
        } catch (RuntimeException e) {
            fresh.close();
            if (!inDoubt) {
                StoreDirectory.discard(folder.log(number));
            }
            throw e;
        }
        log.close();
        log = fresh;
        StoreDirectory.discard(folder.log(oldNumber));
    }

    /** Names other runs with the same content. */
    void replaceRuns(List<Layer> newRuns) {
        settle();
        name(replication, manifest.log(), manifest.summary(), newRuns, manifest.outbox());
    }

    private void name(
            ReplicationState as,
            long logNumber,
            CommitMetadata summary,
            List<Layer> newRuns,
            List<Outbox.Sealed> sealed) {
        Manifest next = new Manifest(
                Manifest.FORMAT_VERSION,
                as,
                logNumber,
                logNumber == manifest.log() ? log.size() : 0,
                reviewed,
                summary,
                newRuns.stream().map(Layer::describe).toList(),
                sealed.stream()
                        .filter(file -> file.isInFeed() || (as.keepsChanges() && file.lastCommit() > as.acknowledged()))
                        .toList());
        List<SharedFile> oldFiles = files(runs);
        List<SharedFile> newFiles = files(newRuns);
        newFiles.forEach(file -> file.setNamed(true));
        try {
            folder.writeManifest(next);
        } catch (RuntimeException e) {
            inDoubt = true;
            try {
                settle();
                newFiles.forEach(file -> file.setNamed(oldFiles.contains(file)));
            } catch (RuntimeException again) {
                e.addSuppressed(again);
            }
            throw e;
        }
        manifest = next;
        replication = as;
        outbox.follow(next);
        newRuns.forEach(Layer::retain);
        oldFiles.forEach(file -> file.setNamed(newFiles.contains(file)));
        runs.forEach(Layer::release);
        runs = List.copyOf(newRuns);
    }

    private static List<SharedFile> files(List<Layer> layers) {
        return layers.stream().flatMap(layer -> layer.files().stream()).toList();
    }

    private void settle() {
        if (inDoubt) {
            folder.writeManifest(manifest);
            inDoubt = false;
        }
    }

    @Override
    public void close() {
        try {
            if (!folder.isReadOnly() && manifest.version() == Manifest.FORMAT_VERSION) {
                log.trim();
                if (!Objects.equals(replication, manifest.replication())
                        || log.size() != manifest.logEnd()
                        || reviewed != manifest.reviewed()) {
                    setReplication(replication);
                }
            }
        } catch (StoreException | IOException e) {
            LOG.warn("every commit is safe, but the store could not note where its log ends: {}", e.getMessage());
        } finally {
            abandon();
        }
    }

    /** Closes the files, and writes nothing. */
    public void abandon() {
        try (outbox) {
            runs.forEach(Layer::release);
        } finally {
            log.close();
        }
    }
}
