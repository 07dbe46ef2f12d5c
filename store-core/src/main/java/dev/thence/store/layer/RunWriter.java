package dev.thence.store.layer;

import static java.util.Objects.requireNonNull;

import dev.thence.DamageException;
import dev.thence.limit.Cancellation;
import dev.thence.storage.BlockCache;
import dev.thence.storage.Records;
import dev.thence.storage.RunFile;
import dev.thence.storage.file.Manifest;
import dev.thence.storage.file.StoreDirectory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the files of a new run. All tables share the first file until that is full, so a small run has only one. After that
 * each table goes on in files of its own, which a merge can then remove as soon as it has passed their keys.
 */
final class RunWriter implements Records.Destination, AutoCloseable {
    private final StoreDirectory folder;
    private final Cancellation cancellation;
    private final long fileBytes;
    private final List<NewFile> files = new ArrayList<>();
    private boolean kept;

    /** One file that is being written. */
    final class NewFile implements Records.Writer {
        private final long number = folder.nextNumber();
        private final Path path = folder.newRun(number);
        private final boolean shared = files.isEmpty();
        private RunFile.@Nullable Builder builder;
        private RunFile.@Nullable Fingerprint fingerprint;

        @Override
        public long put(byte[] record) {
            return requireNonNull(builder).put(record);
        }

        @Override
        public boolean isFull() {
            return requireNonNull(builder).bytes() >= fileBytes;
        }

        @Override
        public void putDirectory(int table, Records.Directory directory) {
            requireNonNull(builder).putDirectory(table, directory);
            if (!shared) {
                finish();
            }
        }

        private Manifest.Part finish() {
            if (fingerprint == null) {
                fingerprint = requireNonNull(builder).finish();
                builder = null;
                folder.sync(path);
            }
            return new Manifest.Part(number, fingerprint, Map.of());
        }
    }

    /** A file is full once its records take {@code fileBytes}. The cancellation is checked before each record. */
    RunWriter(StoreDirectory folder, long fileBytes, Cancellation cancellation) {
        this.folder = folder;
        this.fileBytes = fileBytes;
        this.cancellation = cancellation;
    }

    @Override
    public synchronized NewFile nextWriter() {
        if (!files.isEmpty() && !files.get(0).isFull()) {
            return files.get(0);
        }
        NewFile file = new NewFile();
        files.add(file);
        file.builder = new RunFile.Builder(file.path, cancellation);
        return file;
    }

    /** The bytes of the first file's records so far. */
    long firstBytes() {
        return files.isEmpty() ? 0 : requireNonNull(files.get(0).builder).bytes();
    }

    /** Makes durable what has been written so far, so that little is left for {@link #finish}. */
    void sync() {
        files.forEach(file -> folder.sync(file.path));
    }

    /** Makes the files whole and durable, and opens them as a run. The caller holds that once. */
    Layer finish(long firstTerm, long endTerm, BlockCache cache, Consumer<DamageException> onDamage) {
        Manifest.Run run = new Manifest.Run(files.stream().map(NewFile::finish).toList(), firstTerm, endTerm);
        Layer layer = Layer.open(run, false, folder::newRun, cache, onDamage);
        kept = true;
        return layer;
    }

    /** Removes the files, unless they have become a run. */
    @Override
    public void close() {
        for (NewFile file : kept ? List.<NewFile>of() : files) {
            try {
                if (file.builder != null) {
                    file.builder.close();
                }
            } finally {
                StoreDirectory.discard(file.path);
            }
        }
    }
}
