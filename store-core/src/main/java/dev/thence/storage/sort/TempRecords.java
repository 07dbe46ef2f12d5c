package dev.thence.storage.sort;

import dev.thence.storage.BlockCache;
import dev.thence.storage.BlockCodec;
import dev.thence.storage.Records;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.lucene.store.Directory;

/** Records in a {@code TempSpace}, for tables that last only as long as a commit does. */
public final class TempRecords implements Records, Records.Writer {
    private final TempSpace tempSpace;
    private final BlockCache cache;
    private final LongArrayList handles = new LongArrayList();
    private final Map<Integer, Directory> directories = new HashMap<>();

    public TempRecords(TempSpace tempSpace, BlockCache cache) {
        this.tempSpace = tempSpace;
        this.cache = cache;
    }

    @Override
    public synchronized byte[] get(long id) {
        return BlockCodec.encode(tempSpace.get(handles.getLong((int) id)));
    }

    @Override
    public synchronized Directory directory(int table) {
        return directories.getOrDefault(table, Directory.EMPTY);
    }

    @Override
    public void cached(AtomicReferenceArray<?> slots, int slot, int bytes) {
        cache.admit(slots, slot, bytes);
    }

    @Override
    public synchronized long put(byte[] block) {
        handles.add(tempSpace.put(BlockCodec.decode(block)));
        return handles.size() - 1L;
    }

    @Override
    public synchronized void putDirectory(int table, Directory directory) {
        directories.put(table, directory);
    }
}
