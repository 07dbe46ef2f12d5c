package dev.thence.storage.sort;

import dev.thence.StoreException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file for data that does not fit the heap. Bytes are appended, and read back by position. Any thread may use it, and
 * an interrupt does not close it. Where the system allows, it is unlinked at once, so that not even a killed process
 * leaves it behind.
 */
public final class TempFile implements AutoCloseable {
    private final Path path;
    private final RandomAccessFile file;
    private long length;

    public TempFile(Path path) {
        this.path = path;
        try {
            file = new RandomAccessFile(path.toFile(), "rw");
        } catch (IOException e) {
            throw StoreException.cannot("write", path, e);
        }
        path.toFile().delete();
    }

    /** Appends the first bytes of an array, and returns the position at which they start. */
    public synchronized long append(byte[] bytes, int count) {
        try {
            file.seek(length);
            file.write(bytes, 0, count);
        } catch (IOException e) {
            throw StoreException.cannot("write", path, e);
        }
        length += count;
        return length - count;
    }

    public synchronized byte[] read(long position, int count) {
        byte[] bytes = new byte[count];
        try {
            file.seek(position);
            file.readFully(bytes);
        } catch (IOException e) {
            throw StoreException.cannot("read", path, e);
        }
        return bytes;
    }

    public synchronized long length() {
        return length;
    }

    @Override
    public synchronized void close() {
        try {
            file.close();
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw StoreException.cannot("remove", path, e);
        }
    }
}
