package dev.thence.storage.file;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** The operations on which durability rests, gathered so that tests can make each of them fail. */
public class Disk {
    /** Writes into a file at a position. With {@link #sync}, this is how the log and the manifest are written. */
    public void write(Path path, RandomAccessFile file, long position, byte[] bytes) throws IOException {
        file.seek(position);
        file.write(bytes);
    }

    /**
     * Makes a file's bytes and length durable. Only a channel's {@code force} flushes the drive's cache on macOS, and
     * only an asynchronous channel stays open when the thread is interrupted.
     */
    public void sync(Path path, AsynchronousFileChannel channel) throws IOException {
        channel.force(false);
    }

    final void sync(Path path) throws IOException {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(path, StandardOpenOption.WRITE)) {
            sync(path, channel);
        }
    }

    /** False on a read-only mount, and for a user who may only read. */
    public boolean isWritable(Path path) {
        return Files.isWritable(path);
    }

    /** It is 0 if the system does not say. */
    public long freeBytes(Path folder) {
        return folder.toFile().getUsableSpace();
    }

    public void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Makes a folder's list of names durable. */
    public void syncFolder(Path folder) throws IOException {
        if (File.separatorChar == '\\') {
            return; // Windows cannot open a folder, and journals its names itself.
        }
        // An asynchronous channel's force runs on the calling thread, and ignores interrupts.
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }
}
