package dev.thence.store;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.DamageException;
import dev.thence.StoreException;
import dev.thence.journal.Folder;
import dev.thence.journal.Log;
import dev.thence.journal.Manifest;
import dev.thence.journal.Outbox;
import dev.thence.journal.Standing;
import dev.thence.journal.Summary;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the files in step with the latest snapshot. A log entry is a commit's {@link Summary} followed by its
 * {@link Layer}, counts included, so recovery infers nothing. A primary's ends with the commit's chunks of the outbox.
 */
final class Journal implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final int REPLAY_BATCH = 64;

    private final Folder folder;
    private final Workshop workshop;
    private final Outbox outbox;
    private Manifest manifest;
    /** It may have acknowledged more than the manifest's. That is written down only when there is another reason to. */
    private volatile Standing standing;

    private Log log;
    /** The runs that the manifest names, held so that their files stay. */
    private List<Layer> runs = List.of();
    /** Set while the manifest on disk may be one that failed to be written, which must not take effect. */
    private boolean inDoubt;

    Journal(Folder folder, Workshop workshop) {
        this.folder = folder;
        this.workshop = workshop;
        Optional<Manifest> found = folder.readManifest();
        manifest = found.orElseGet(
                () -> new Manifest(Standing.alone(), folder.nextNumber(), Summary.NOTHING, List.of(), List.of()));
        standing = manifest.standing();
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
            Layer layer = workshop.open(run);
            layer.setNamed(true);
            runs.add(layer);
        }
        List<ByteBuffer> entries = new ArrayList<>();
        log.replay(entries::add);
        folder.sweep(manifest);
        List<Layer> layers = new ArrayList<>(runs);
        Summary summary = manifest.summary();
        int merged = layers.size();
        for (ByteBuffer entry : entries) {
            long last = summary.commit();
            summary = Summary.readFrom(entry, summary);
            // A replica takes several of its primary's commits in one.
            if (summary.commit() <= last) {
                throw new DamageException(
                        folder.log(manifest.log()), "commit " + summary.commit() + " comes after " + last);
            }
            layers.add(Layer.readFrom(entry));
            if (standing.keepsChanges() && entry.hasRemaining()) {
                byte[] chunks = new byte[entry.remaining()];
                entry.get(chunks);
                outbox.stage(chunks);
                outbox.confirm();
            }
            if (layers.size() - merged == REPLAY_BATCH) {
                layers = workshop.replaceTop(layers, merged++, Workshop.Content.NONE, false);
            }
        }
        if (layers.size() > runs.size() + 1) {
            layers = workshop.replaceTop(layers, runs.size(), Workshop.Content.NONE, false);
        }
        return new Snapshot(layers, summary);
    }

    Standing standing() {
        return standing;
    }

    Outbox outbox() {
        return outbox;
    }

    /**
     * Starts a commit. A primary puts its changes in the outbox, and they are returned for the log's entry. If they are
     * more than a log holds, only enough of them to show that are returned.
     */
    byte[] begin(long commit, Consumer<Changes> changes) {
        outbox.begin();
        ByteArrayOutputStream chunks = new ByteArrayOutputStream();
        if (standing.keepsChanges()) {
            ChangeCodec codec = new ChangeCodec(commit, chunk -> {
                outbox.stage(chunk);
                if (fits(0, chunks.size())) {
                    chunks.writeBytes(chunk);
                }
            });
            changes.accept(codec);
            codec.flush(true);
        }
        return chunks.toByteArray();
    }

    /** Whether the log has room for an entry. Changes have room of their own, so a primary writes runs no more often. */
    boolean fits(long layerBytes, long changeBytes) {
        long room = workshop.tuning().logBytes();
        long changes = outbox.size();
        return log.size() - changes + layerBytes <= room && changes + changeBytes <= room;
    }

    /** Commits by appending to the log. */
    void append(Summary previous, Summary summary, Layer layer, byte[] chunks) {
        settle();
        ByteArrayDataOutput entry = ByteStreams.newDataOutput();
        summary.writeTo(entry, previous);
        layer.writeTo(entry);
        entry.write(chunks);
        log.append(entry.toByteArray());
        outbox.confirm();
    }

    void setStanding(Standing next) {
        settle();
        name(next, manifest.log(), manifest.summary(), runs, manifest.outbox());
    }

    /** Lets go of the changes up to a commit. */
    void acknowledge(long commit) {
        standing = standing.acknowledging(commit);
        if (manifest.outbox().stream().anyMatch(file -> file.lastCommit() <= commit)) {
            setStanding(standing);
        }
    }

    /** Commits by naming runs that hold everything, and starts an empty log. */
    void checkpoint(Summary summary, List<Layer> newRuns) {
        settle();
        long oldNumber = manifest.log();
        long number = folder.nextNumber();
        Log fresh = folder.openLog(number);
        try {
            name(standing, number, summary, newRuns, outbox.seal(summary.commit()));
        } catch (RuntimeException e) {
            fresh.close();
            if (!inDoubt) {
                Folder.discard(folder.log(number));
            }
            throw e;
        }
        log.close();
        log = fresh;
        Folder.discard(folder.log(oldNumber));
    }

    /** Names other runs with the same content. */
    void replaceRuns(List<Layer> newRuns) {
        settle();
        name(standing, manifest.log(), manifest.summary(), newRuns, manifest.outbox());
    }

    private void name(Standing as, long logNumber, Summary summary, List<Layer> newRuns, List<Outbox.Sealed> sealed) {
        Manifest next = new Manifest(
                as,
                logNumber,
                summary,
                newRuns.stream().map(Layer::describe).toList(),
                sealed.stream()
                        .filter(file -> as.keepsChanges() && file.lastCommit() > as.acknowledged())
                        .toList());
        newRuns.forEach(run -> run.setNamed(true));
        try {
            folder.writeManifest(next);
        } catch (RuntimeException e) {
            inDoubt = true;
            try {
                settle();
                newRuns.forEach(run -> run.setNamed(runs.contains(run)));
            } catch (RuntimeException again) {
                e.addSuppressed(again);
            }
            throw e;
        }
        manifest = next;
        standing = as;
        outbox.follow(next);
        newRuns.forEach(Layer::retain);
        for (Layer old : runs) {
            old.setNamed(newRuns.contains(old));
            old.release();
        }
        runs = List.copyOf(newRuns);
    }

    private void settle() {
        if (inDoubt) {
            folder.writeManifest(manifest);
            inDoubt = false;
        }
    }

    @Override
    public void close() {
        try (outbox) {
            if (!standing.equals(manifest.standing())) {
                setStanding(standing);
            }
        } catch (StoreException e) {
            LOG.warn("changes that are published already will be kept a while longer: {}", e.getMessage());
        } finally {
            runs.forEach(Layer::release);
            log.close();
        }
    }
}
