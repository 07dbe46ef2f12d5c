package dev.thence.storage;

import dev.thence.DamageException;
import dev.thence.StoreException;
import dev.thence.limit.Cancellation;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;
import org.mapdb.BTreeMap;
import org.mapdb.DB;
import org.mapdb.DBException;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

/**
 * One file of a run: an immutable MapDB file, mapped into memory.
 *
 * <p>Each record ends with a big-endian CRC-32C of its bytes, XORed with the low half of its record number.
 * Each table's directory is a MapDB B-tree, named by the table's number, from a page's last key to its record. One
 * more entry, under the empty key, holds the table's number of rows. The {@link Fingerprint}, which the manifest keeps,
 * covers the directories and the file's length.
 */
public final class RunFile implements Records, AutoCloseable {
    /** What a file must match to be the one that was written. */
    public record Fingerprint(long length, int checksum) {}

    private static final AtomicBoolean PRELOADED = new AtomicBoolean();

    private final Path path;
    private final Fingerprint fingerprint;
    private final BlockCache cache;
    private final Consumer<DamageException> onDamage;
    private final DB db;
    private final Map<Integer, Directory> directories = new TreeMap<>();
    /** Keeps the file mapped while it is read: a read after unmapping would crash the JVM. */
    private final StampedLock mapping = new StampedLock();

    private boolean closed;

    public RunFile(Path path, Fingerprint fingerprint, BlockCache cache, Consumer<DamageException> onDamage) {
        this.onDamage = onDamage;
        this.path = path;
        this.fingerprint = fingerprint;
        this.cache = cache;
        long length = path.toFile().length();
        if (length != fingerprint.length) {
            throw new DamageException(
                    path,
                    Files.exists(path) ? "it has " + length + " bytes, not " + fingerprint.length : "it is missing");
        }
        try {
            db = open(MappedVolume.forReading(path));
        } catch (RuntimeException | AssertionError e) {
            throw unreadable(e);
        }
        try {
            for (String name : db.getAllNames()) {
                directories.put(Integer.valueOf(name), readDirectory(name));
            }
        } catch (RuntimeException | AssertionError e) {
            db.close();
            throw unreadable(e);
        }
        if (checksum(directories) != fingerprint.checksum) {
            db.close();
            throw new DamageException(path, "its B-trees fail their checksum");
        }
    }

    private StoreException unreadable(Throwable e) {
        return e.getCause() instanceof IOException
                ? StoreException.cannot("read", path, e)
                : new DamageException(path, "its structure cannot be read (" + e + ")");
    }

    private static DB open(MappedVolume volume) {
        try {
            DBMaker.Maker maker = DBMaker.volumeDB(volume, volume.isReadOnly()).concurrencyDisable();
            return (volume.isReadOnly() ? maker.readOnly() : maker).make();
        } catch (RuntimeException | AssertionError e) {
            volume.close();
            throw e;
        }
    }

    private Directory readDirectory(String name) {
        BTreeMap<long[], Long> tree =
                db.treeMap(name, Serializer.LONG_ARRAY, Serializer.LONG).open();
        long rows = 0;
        LongArrayList pages = new LongArrayList();
        for (Map.Entry<long[], Long> entry : tree.getEntries()) {
            if (entry.getKey().length == 0) {
                rows = entry.getValue();
            } else {
                pages.addElements(pages.size(), entry.getKey());
                pages.add(entry.getValue().longValue());
            }
        }
        return new Directory(rows, pages.toLongArray());
    }

    /**
     * Has another thread load MapDB's classes, which takes as long as sorting a million rows, ahead of the first run.
     */
    public static void preload() {
        if (!PRELOADED.getAndSet(true)) {
            Thread thread = new Thread(
                    () -> {
                        try (DB rehearsal =
                                DBMaker.memoryDB().concurrencyDisable().make()) {
                            DB.TreeMapSink<long[], Long> tree = rehearsal
                                    .treeMap("0", Serializer.LONG_ARRAY, Serializer.LONG)
                                    .createFromSink();
                            tree.put(new long[0], 0L);
                            tree.create().getEntries().iterator().next();
                        }
                    },
                    "thence-preload");
            thread.setDaemon(true);
            thread.start();
        }
    }

    public Path path() {
        return path;
    }

    public Fingerprint fingerprint() {
        return fingerprint;
    }

    @Override
    public byte[] get(long id) {
        try {
            return checked(id);
        } catch (DamageException e) {
            onDamage.accept(e);
            throw e;
        }
    }

    private byte[] checked(long id) {
        byte[] stored = read(id);
        int length = stored == null ? -1 : stored.length - Integer.BYTES;
        if (stored == null || length < 0 || ByteBuffer.wrap(stored).getInt(length) != checksum(stored, length, id)) {
            throw new DamageException(path, "record " + id + " fails its checksum");
        }
        return Arrays.copyOf(stored, length);
    }

    private byte @Nullable [] read(long id) {
        long stamp = mapping.readLock();
        try {
            if (closed) {
                throw new StoreException(path + " is closed");
            }
            try {
                return db.getStore().get(id, Serializer.BYTE_ARRAY_NOSIZE);
            } catch (RuntimeException | AssertionError e) {
                throw unreadable(e);
            }
        } finally {
            mapping.unlockRead(stamp);
        }
    }

    @Override
    public Directory directory(int table) {
        return directories.getOrDefault(table, Directory.EMPTY);
    }

    @Override
    public void cached(AtomicReferenceArray<?> slots, int slot, int bytes) {
        cache.admit(slots, slot, bytes);
    }

    @Override
    public boolean isWorthCaching() {
        return cache.hasRoomOrLuck();
    }

    @Override
    public void close() {
        long stamp = mapping.writeLock();
        try {
            closed = true;
            db.close();
        } finally {
            mapping.unlockWrite(stamp);
        }
    }

    private static int checksum(byte[] bytes, int length, long id) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue() ^ (int) id;
    }

    private static int checksum(Map<Integer, Directory> directories) {
        CRC32C crc = new CRC32C();
        directories.forEach((table, directory) -> {
            ByteBuffer bytes = ByteBuffer.allocate((directory.pages.length + 2) * Long.BYTES);
            bytes.asLongBuffer().put(table).put(directory.rows).put(directory.pages);
            crc.update(bytes);
        });
        return (int) crc.getValue();
    }

    /** Writes a new file. It is whole once {@link #finish} returns, and durable once its owner syncs it. */
    public static final class Builder implements Records.Writer, AutoCloseable {
        private final Path path;
        private final DB db;
        private final Map<Integer, Directory> directories = new TreeMap<>();

        private final Cancellation cancellation;
        private long lastId;
        private volatile long bytes;

        /** The cancellation is checked before each record, and may stop the writing by throwing. */
        public Builder(Path path, Cancellation cancellation) {
            this.cancellation = cancellation;
            this.path = path;
            this.db = writing(() -> open(MappedVolume.forWriting(path)));
        }

        @Override
        public synchronized long put(byte[] record) {
            cancellation.check();
            return writing(() -> {
                // The checksum covers the record's number, which is nearly always the one after the last.
                long id = db.getStore().put(sealed(record, lastId + 1), Serializer.BYTE_ARRAY_NOSIZE);
                if (id != lastId + 1) {
                    db.getStore().update(id, sealed(record, id), Serializer.BYTE_ARRAY_NOSIZE);
                }
                lastId = id;
                bytes += record.length;
                return id;
            });
        }

        /** The total length of the records so far. */
        public long bytes() {
            return bytes;
        }

        private static byte[] sealed(byte[] record, long id) {
            byte[] stored = Arrays.copyOf(record, record.length + Integer.BYTES);
            ByteBuffer.wrap(stored).putInt(record.length, checksum(record, record.length, id));
            return stored;
        }

        @Override
        public synchronized void putDirectory(int table, Directory directory) {
            directories.put(table, directory);
        }

        public synchronized Fingerprint finish() {
            return writing(() -> {
                directories.forEach(this::writeTree);
                db.close();
                return new Fingerprint(path.toFile().length(), checksum(directories));
            });
        }

        private void writeTree(int table, Directory directory) {
            DB.TreeMapSink<long[], Long> tree = db.treeMap(
                            Integer.toString(table), Serializer.LONG_ARRAY, Serializer.LONG)
                    .createFromSink();
            tree.put(new long[0], directory.rows);
            for (int at = 0; at < directory.pages.length; at += Block.COLUMNS) {
                tree.put(Arrays.copyOfRange(directory.pages, at, at + Block.VALUE), directory.pages[at + Block.VALUE]);
            }
            tree.create();
        }

        private <T> T writing(Supplier<T> action) {
            try {
                return action.get();
            } catch (DBException e) {
                throw StoreException.cannot("write", path, e);
            }
        }

        @Override
        public synchronized void close() {
            db.close();
        }
    }
}
