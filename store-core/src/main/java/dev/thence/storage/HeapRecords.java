package dev.thence.storage;

import com.google.common.io.ByteArrayDataOutput;
import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Records on the heap, for commits too small to deserve a file. In the log they are written as:
 *
 * <pre>
 * int32 records; for each:     int32 length, bytes              (all big-endian)
 * int32 tables; for each:      int32 table, int64 rows, int32 n, n x int64 of directory
 * </pre>
 */
public final class HeapRecords implements Records, Records.Writer {
    private final List<byte[]> records = new ArrayList<>();
    private final Int2ObjectMap<Directory> directories = new Int2ObjectArrayMap<>();

    @Override
    public byte[] get(long id) {
        return records.get((int) id);
    }

    @Override
    public Directory directory(int table) {
        return directories.getOrDefault(table, Directory.EMPTY);
    }

    @Override
    public void cached(AtomicReferenceArray<?> slots, int slot, int bytes) {
        // Small and short-lived as a whole, so nothing needs evicting.
    }

    @Override
    public synchronized long put(byte[] record) {
        records.add(record);
        return records.size() - 1L;
    }

    @Override
    public synchronized void putDirectory(int table, Directory directory) {
        directories.put(table, directory);
    }

    public long bytes() {
        long bytes = 0;
        for (byte[] record : records) {
            bytes += record.length;
        }
        return bytes;
    }

    public void writeTo(ByteArrayDataOutput out) {
        out.writeInt(records.size());
        for (byte[] record : records) {
            out.writeInt(record.length);
            out.write(record);
        }
        out.writeInt(directories.size());
        directories.forEach((table, directory) -> {
            out.writeInt(table);
            out.writeLong(directory.rows);
            out.writeInt(directory.pages.length);
            for (long number : directory.pages) {
                out.writeLong(number);
            }
        });
    }

    public static HeapRecords readFrom(ByteBuffer in) {
        HeapRecords read = new HeapRecords();
        for (int left = in.getInt(); left > 0; left--) {
            byte[] record = new byte[in.getInt()];
            in.get(record);
            read.put(record);
        }
        for (int left = in.getInt(); left > 0; left--) {
            int table = in.getInt();
            long rows = in.getLong();
            long[] pages = new long[in.getInt()];
            for (int i = 0; i < pages.length; i++) {
                pages[i] = in.getLong();
            }
            read.putDirectory(table, new Directory(rows, pages));
        }
        return read;
    }
}
