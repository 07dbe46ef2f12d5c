package dev.thence.storage.file;

import com.google.common.collect.Iterables;
import com.google.common.io.ByteStreams;
import com.google.common.io.Closer;
import dev.thence.DamageException;
import dev.thence.InputException;
import dev.thence.StoreException;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;

/**
 * Copies a store as of one commit, whoever has it open. No lock is needed: runs never change, the log only grows, and
 * a file that is open stays readable after its store has removed it.
 */
public final class Backup {
    private static final int ATTEMPTS = 50;

    private final Path source;
    private final StoreDirectory folder;
    private final BiConsumer<LongFunction<Path>, Manifest.Run> checkRun;

    private Backup(Path source, StoreDirectory folder, BiConsumer<LongFunction<Path>, Manifest.Run> checkRun) {
        this.source = source;
        this.folder = folder;
        this.checkRun = checkRun;
    }

    /**
     * The destination must be new, empty, or an unfinished backup. It has no manifest, and so is no store, until the
     * copy is whole and has been checked.
     *
     * @param checkRun reads all of a run's files, given their paths by number, and throws if one is damaged
     */
    public static void copy(Path source, Path destination, BiConsumer<LongFunction<Path>, Manifest.Run> checkRun) {
        if (!StoreDirectory.isStore(source)) {
            throw new InputException("there is no store at " + source);
        }
        try (StoreDirectory folder = StoreDirectory.forBackup(destination)) {
            try {
                new Backup(source, folder, checkRun).copy();
            } catch (RuntimeException e) {
                folder.empty();
                throw e;
            }
            StoreDirectory.discard(destination.resolve(StoreDirectory.UNFINISHED));
        }
    }

    private void copy() {
        for (int attempt = 1; ; attempt++) {
            folder.empty();
            Manifest manifest = Manifest.read(source.resolve(StoreDirectory.MANIFEST));
            try (Closer open = Closer.create()) {
                List<InputStream> runs = new ArrayList<>();
                Map<Outbox.Sealed, InputStream> feed = new LinkedHashMap<>();
                byte[] entries;
                try {
                    for (Manifest.Part part : manifest.parts()) {
                        runs.add(open.register(
                                new FileInputStream(original(part.number()).toFile())));
                    }
                    for (Outbox.Sealed file : Iterables.filter(manifest.outbox(), Outbox.Sealed::isInFeed)) {
                        feed.put(
                                file,
                                open.register(new FileInputStream(StoreDirectory.numbered(source, file.number(), "out")
                                        .toFile())));
                    }
                    entries = readLog(manifest);
                } catch (FileNotFoundException | DamageException e) {
                    // A merge may have removed a file, or the log was read in the middle of a write.
                    if (attempt < ATTEMPTS) {
                        continue;
                    }
                    throw e instanceof DamageException damage ? damage : StoreException.cannot("copy", source, e);
                }
                for (Map.Entry<Outbox.Sealed, InputStream> file : feed.entrySet()) {
                    Path copy = folder.outbox(file.getKey().number());
                    Files.copy(ByteStreams.limit(file.getValue(), file.getKey().length()), copy);
                    folder.sync(copy);
                }
                write(manifest, runs, entries, List.copyOf(feed.keySet()));
                return;
            } catch (IOException e) {
                throw StoreException.cannot("write", folder.path(), e);
            }
        }
    }

    private Path original(long number) {
        return StoreDirectory.numbered(source, number, "run");
    }

    private byte[] readLog(Manifest manifest) throws IOException {
        Path log = StoreDirectory.numbered(source, manifest.log(), "log");
        byte[] entries;
        try (InputStream in = new FileInputStream(log.toFile())) {
            entries = in.readAllBytes();
        }
        ReplicationState now =
                Manifest.read(source.resolve(StoreDirectory.MANIFEST)).replication();
        if (now.epoch() != manifest.replication().epoch()
                || !now.identity().equals(manifest.replication().identity())) {
            throw new FileNotFoundException("the log has gone on in another epoch");
        }
        return Arrays.copyOf(
                entries, WriteAheadLog.scan(log, ByteBuffer.wrap(entries), manifest.logEnd(), entry -> {}));
    }

    private void write(Manifest manifest, List<InputStream> runs, byte[] entries, List<Outbox.Sealed> feed)
            throws IOException {
        List<Manifest.Part> parts = manifest.parts();
        for (int i = 0; i < parts.size(); i++) {
            Path copy = folder.run(parts.get(i).number());
            Files.copy(runs.get(i), copy);
            folder.sync(copy);
        }
        for (Manifest.Run run : manifest.runs()) {
            try {
                checkRun.accept(folder::run, run);
            } catch (DamageException e) {
                throw new DamageException(
                        source.resolve(e.fileName()), "its copy fails its checksums, so no backup was made");
            }
        }
        folder.sync(Files.write(folder.log(manifest.log()), entries));
        // There must never be two primaries of one epoch.
        folder.writeManifest(new Manifest(
                Manifest.FORMAT_VERSION,
                manifest.replication().as(ReplicationState.Role.COPY),
                manifest.log(),
                entries.length,
                manifest.reviewed(),
                manifest.summary(),
                manifest.runs(),
                feed));
    }
}
