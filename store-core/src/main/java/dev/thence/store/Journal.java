package dev.thence.store;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.DamageException;
import dev.thence.journal.Folder;
import dev.thence.journal.Log;
import dev.thence.journal.Manifest;
import dev.thence.journal.Summary;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Keeps the files in step with the latest snapshot. A log entry is a commit's {@link Summary} followed by its
 * {@link Layer}, counts included, so recovery infers nothing.
 */
final class Journal implements AutoCloseable {
    private static final int REPLAY_BATCH = 64;

    private final Folder folder;
    private final Workshop workshop;
    private Manifest manifest;
    private Log log;
    /** The runs that the manifest names, held so that their files stay. */
    private List<Layer> runs = List.of();
    /** Set while the manifest on disk may be one that failed to be written, which must not take effect. */
    private boolean inDoubt;

    Journal(Folder folder, Workshop workshop) {
        this.folder = folder;
        this.workshop = workshop;
        Optional<Manifest> found = folder.readManifest();
        manifest =
                found.orElseGet(() -> new Manifest(UUID.randomUUID(), folder.nextNumber(), Summary.NOTHING, List.of()));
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
        List<Layer> layers = new ArrayList<>(runs);
        Summary summary = manifest.summary();
        int merged = layers.size();
        for (ByteBuffer entry : entries) {
            long expected = summary.commit() + 1;
            summary = Summary.readFrom(entry, summary);
            if (summary.commit() != expected) {
                throw new DamageException(folder.log(manifest.log()), "commit " + expected + " is missing");
            }
            layers.add(Layer.readFrom(entry));
            if (layers.size() - merged == REPLAY_BATCH) {
                layers = workshop.replaceTop(layers, merged++, Workshop.Content.NONE, false);
            }
        }
        if (layers.size() > runs.size() + 1) {
            layers = workshop.replaceTop(layers, runs.size(), Workshop.Content.NONE, false);
        }
        folder.sweep(manifest);
        return new Snapshot(layers, summary);
    }

    long logSize() {
        return log.size();
    }

    /** Commits by appending to the log. */
    void append(Summary previous, Summary summary, Layer layer) {
        settle();
        ByteArrayDataOutput entry = ByteStreams.newDataOutput();
        summary.writeTo(entry, previous);
        layer.writeTo(entry);
        log.append(entry.toByteArray());
    }

    /** Commits by naming runs that hold everything, and starts an empty log. */
    void checkpoint(Summary summary, List<Layer> newRuns) {
        settle();
        long oldNumber = manifest.log();
        long number = folder.nextNumber();
        Log fresh = folder.openLog(number);
        try {
            name(number, summary, newRuns);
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
        name(manifest.log(), manifest.summary(), newRuns);
    }

    private void name(long logNumber, Summary summary, List<Layer> newRuns) {
        Manifest next = new Manifest(
                manifest.store(),
                logNumber,
                summary,
                newRuns.stream().map(Layer::describe).toList());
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
        runs.forEach(Layer::release);
        log.close();
    }
}
