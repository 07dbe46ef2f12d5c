package dev.thence.journal;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closer;
import dev.thence.DamageException;
import dev.thence.InputException;
import dev.thence.StoreException;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Copies a store as of one commit, whoever has it open. No lock is needed: runs never change, the log only grows, and
 * a file that is open stays readable after its store has removed it.
 */
public final class Backup {
    private static final int ATTEMPTS = 50;

    private Backup() {}

    /** The destination must be new or empty. It has no manifest, and so is no store, until the copy is whole. */
    public static void copy(Path source, Path destination) {
        if (!Folder.isStore(source)) {
            throw new InputException("there is no store at " + source);
        }
        if (Files.exists(destination)
                && (!Files.isDirectory(destination)
                        || requireNonNull(destination.toFile().list()).length > 0)) {
            throw new InputException(destination + " exists and is not an empty folder. A backup replaces nothing");
        }
        try (Folder folder = new Folder(destination, true, new Disk())) {
            for (int attempt = 1; ; attempt++) {
                Manifest manifest = Manifest.read(source.resolve(Folder.MANIFEST));
                try {
                    copy(source, manifest, folder);
                    return;
                } catch (FileNotFoundException | DamageException e) {
                    // A merge may have removed a file, or the log was read in the middle of a write.
                    if (attempt == ATTEMPTS) {
                        throw e instanceof DamageException damage ? damage : StoreException.cannot("copy", source, e);
                    }
                } catch (IOException e) {
                    manifest.runs().forEach(run -> Folder.discard(folder.run(run.number())));
                    Folder.discard(folder.log(manifest.log()));
                    throw StoreException.cannot("write", destination, e);
                }
            }
        }
    }

    private static void copy(Path source, Manifest manifest, Folder folder) throws IOException {
        try (Closer open = Closer.create()) {
            Map<Path, InputStream> files = new LinkedHashMap<>();
            for (Manifest.Run run : manifest.runs()) {
                files.put(
                        folder.run(run.number()),
                        open.register(new FileInputStream(
                                Folder.numbered(source, run.number(), "run").toFile())));
            }
            Path log = Folder.numbered(source, manifest.log(), "log");
            byte[] entries = open.register(new FileInputStream(log.toFile())).readAllBytes();
            Standing now = Manifest.read(source.resolve(Folder.MANIFEST)).standing();
            if (now.term() != manifest.standing().term()
                    || !now.identity().equals(manifest.standing().identity())) {
                throw new FileNotFoundException("the log has gone on in another term");
            }
            files.put(
                    folder.log(manifest.log()),
                    new ByteArrayInputStream(entries, 0, Log.scan(log, ByteBuffer.wrap(entries), entry -> {})));
            for (Map.Entry<Path, InputStream> file : files.entrySet()) {
                Files.copy(file.getValue(), file.getKey());
                folder.sync(file.getKey());
            }
            // There must never be two primaries of one term.
            folder.writeManifest(new Manifest(
                    manifest.standing().as(Standing.Role.COPY),
                    manifest.log(),
                    manifest.summary(),
                    manifest.runs(),
                    List.of()));
        }
    }
}
