package dev.thence.journal;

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

    /** Unlike a channel's {@code force}, this does not close the file when the thread is interrupted. */
    public void sync(Path path, RandomAccessFile file) throws IOException {
        file.getFD().sync();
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
