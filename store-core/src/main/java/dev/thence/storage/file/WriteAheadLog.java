package dev.thence.storage.file;

import dev.thence.DamageException;
import dev.thence.StoreException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The write-ahead log: the commits since the last run was written, in one entry for each sync. It is only ever appended
 * to.
 *
 * <pre>
 * int32 n, int32 CRC-32C of the n bytes, int32 CRC-32C of these 8 bytes and the entry's int64 position, n bytes
 * </pre>
 *
 * Zeros follow the last entry, as the file grows in steps so that most syncs need not record a new length. An entry is
 * synced before the next is begun, so a crash can tear only the last. A bad entry with a good one after it is damage,
 * and so is one before the end that the manifest knows of.
 */
public final class WriteAheadLog implements AutoCloseable {
    private static final int HEADER = 12;
    private static final int STEP = 1 << 16;

    private final Path path;
    private final Disk disk;
    private final RandomAccessFile file;
    private @Nullable AsynchronousFileChannel channel;
    private volatile long end;
    private long allocated;
    /** Set while bytes that belong to no entry may follow {@link #end}. */
    private boolean ragged;

    WriteAheadLog(Path path, Disk disk, boolean readOnly) {
        this.path = path;
        this.disk = disk;
        try {
            file = new RandomAccessFile(path.toFile(), readOnly ? "r" : "rw");
        } catch (IOException e) {
            throw StoreException.cannot("open", path, e);
        }
    }

    /** Reads every whole entry, in order, and makes ready to append after them. Says whether a torn one follows. */
    public boolean replay(long knownEnd, Consumer<ByteBuffer> entries) {
        ByteBuffer bytes;
        try {
            bytes = ByteBuffer.allocate(Math.toIntExact(file.length()));
            file.readFully(bytes.array());
        } catch (IOException e) {
            throw StoreException.cannot("read", path, e);
        }
        end = scan(path, bytes, knownEnd, entries);
        allocated = bytes.limit();
        for (int at = (int) end; at < allocated; at++) {
            ragged |= bytes.get(at) != 0;
        }
        return ragged;
    }

    /** Reads the whole entries in a log's bytes, and returns where they end. */
    static int scan(Path path, ByteBuffer bytes, long knownEnd, Consumer<ByteBuffer> entries) {
        int at = 0;
        for (; isEntry(bytes, at); at += HEADER + bytes.getInt(at)) {
            entries.accept(bytes.slice(at + HEADER, bytes.getInt(at)));
        }
        if (at < knownEnd) {
            throw new DamageException(path, "its commits end at byte " + at + ", and they reached byte " + knownEnd);
        }
        for (int later = at; later < bytes.limit(); later++) {
            if (isEntry(bytes, later)) {
                throw new DamageException(path, "the entry at byte " + at + " fails its checksum");
            }
        }
        return at;
    }

    @SuppressWarnings("ByteBufferBackingArray") // The buffer is a whole array.
    private static boolean isEntry(ByteBuffer bytes, int at) {
        int length = at + HEADER > bytes.limit() ? 0 : bytes.getInt(at);
        return length > 0
                && length <= bytes.limit() - at - HEADER
                && bytes.getInt(at + 8) == headerChecksum(bytes.getLong(at), at)
                && bytes.getInt(at + 4) == checksum(bytes.array(), at + HEADER, length);
    }

    /** The bytes that the entries take. */
    public long size() {
        return end;
    }

    /** Returns once the entry is durable. If it throws, the entry is removed, at the latest by the next append. */
    public void append(byte[] entry) {
        long after = end + HEADER + entry.length;
        try {
            trim();
            long written = after > allocated ? (after + STEP - 1) / STEP * STEP : after;
            ByteBuffer bytes = ByteBuffer.allocate((int) (written - end));
            bytes.putInt(entry.length).putInt(checksum(entry, 0, entry.length));
            bytes.putInt(headerChecksum(bytes.getLong(0), end)).put(entry);
            ragged = true;
            disk.write(path, file, end, bytes.array());
            sync();
            ragged = false;
            end = after;
            allocated = Math.max(allocated, written);
        } catch (IOException e) {
            try {
                trim();
            } catch (IOException again) {
                e.addSuppressed(again);
            }
            throw StoreException.cannot("write", path, e);
        }
    }

    /** Removes whatever follows the last entry. */
    public void trim() throws IOException {
        if (ragged) {
            file.setLength(end);
            allocated = end;
            sync();
            ragged = false;
        }
    }

    private void sync() throws IOException {
        channel = channel == null ? AsynchronousFileChannel.open(path, StandardOpenOption.WRITE) : channel;
        disk.sync(path, channel);
    }

    @Override
    public void close() {
        try (file) {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            throw StoreException.cannot("close", path, e);
        }
    }

    private static int headerChecksum(long header, long position) {
        return checksum(
                ByteBuffer.allocate(16).putLong(header).putLong(position).array(), 0, 16);
    }

    static int checksum(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }
}
