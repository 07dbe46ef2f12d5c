package dev.thence.store;

import dev.thence.storage.file.Disk;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A disk that knows what has been synced, and calls a hook before each write, sync and rename. */
final class FaultyDisk extends Disk {
    /** Sees an operation before it happens, and may make it fail. */
    interface Hook {
        void before(FaultyDisk disk) throws IOException;
    }

    private final Path folder;
    private final Hook hook;
    /** Each name's file, as a cell that holds its synced bytes: now, and as of the folder's last sync. */
    private final Map<String, byte[][]> names = new HashMap<>();

    private Map<String, byte[][]> syncedNames = Map.of();

    FaultyDisk(Path folder, Hook hook) {
        this.folder = folder;
        this.hook = hook;
    }

    private byte[][] cell(Path file) {
        return names.computeIfAbsent(file.getFileName().toString(), name -> new byte[][] {{}});
    }

    /** A failing write leaves half of its bytes behind. */
    @Override
    public synchronized void write(Path path, RandomAccessFile file, long position, byte[] bytes) throws IOException {
        super.write(path, file, position, Arrays.copyOf(bytes, Math.min(bytes.length, 400) / 2));
        hook.before(this);
        super.write(path, file, position, bytes);
    }

    @Override
    public synchronized void sync(Path path, AsynchronousFileChannel channel) throws IOException {
        hook.before(this);
        cell(path)[0] = Files.readAllBytes(path);
    }

    @Override
    public synchronized void rename(Path from, Path to) throws IOException {
        hook.before(this);
        super.rename(from, to);
        names.put(to.getFileName().toString(), cell(from));
        names.remove(from.getFileName().toString());
    }

    @Override
    public synchronized void syncFolder(Path path) throws IOException {
        hook.before(this);
        if (path.equals(folder)) {
            syncedNames = Arrays.stream(folder.toFile().list())
                    .collect(Collectors.toMap(name -> name, name -> cell(folder.resolve(name))));
            names.keySet().retainAll(syncedNames.keySet());
        }
    }

    /** Writes what a power cut would leave: synced data only or, if {@code torn}, the log as far as it was written. */
    void cutPower(Path image, boolean torn) throws IOException {
        Files.createDirectories(image);
        for (Map.Entry<String, byte[][]> file : syncedNames.entrySet()) {
            Path live = folder.resolve(file.getKey());
            writeSparse(
                    image.resolve(file.getKey()),
                    torn && file.getKey().endsWith(".log") && Files.exists(live)
                            ? Files.readAllBytes(live)
                            : file.getValue()[0]);
        }
    }

    /** A small run is mostly zeros, and a test keeps thousands of images. */
    private static void writeSparse(Path path, byte[] bytes) throws IOException {
        byte[] zeros = new byte[4096];
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(bytes.length);
            for (int at = 0; at < bytes.length; at += zeros.length) {
                int length = Math.min(zeros.length, bytes.length - at);
                if (!Arrays.equals(bytes, at, at + length, zeros, 0, length)) {
                    file.seek(at);
                    file.write(bytes, at, length);
                }
            }
        }
    }
}
