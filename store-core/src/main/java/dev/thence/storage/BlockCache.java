package dev.thence.storage;

import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Bounds the heap that blocks read from files take. Readers find a block in a slot of its own table, so a hit is one
 * array read and never comes here. The oldest block goes first: a miss costs about a microsecond, which is too little
 * to pay for bookkeeping on every hit.
 */
public final class BlockCache {
    private static final int OVERHEAD = 48;
    private static final int NEARLY_FULL = 1 << 17;
    private static final int ONE_IN = 256;
    private static final Map<Long, BlockCache> SHARED = new ConcurrentHashMap<>();

    /** Something cached through which other cached things are found. It stays for as long as any of those does. */
    public interface Parent {
        AtomicReferenceArray<?> children();
    }

    private record Entry(AtomicReferenceArray<?> slots, int slot, int bytes) {}

    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private volatile long free;

    /** Stores that ask for the same capacity share one cache, so that many stores take no more heap than one. */
    public static BlockCache of(long capacity) {
        return SHARED.computeIfAbsent(capacity, BlockCache::new);
    }

    public BlockCache(long capacity) {
        this.free = capacity;
    }

    /**
     * Whether to cache a block. Once the cache is full only a small share of blocks is admitted, so one that is used
     * often soon gets in, while a large scan evicts little.
     */
    boolean hasRoomOrLuck() {
        return free > NEARLY_FULL || ThreadLocalRandom.current().nextInt(ONE_IN) == 0;
    }

    public synchronized void admit(AtomicReferenceArray<?> slots, int slot, int bytes) {
        entries.add(new Entry(slots, slot, bytes + OVERHEAD));
        long left = free - bytes - OVERHEAD;
        for (int reprieves = entries.size(); left < 0; ) {
            Entry oldest = entries.remove();
            if (hasCachedChildren(oldest) && reprieves-- > 0) {
                entries.add(oldest);
                continue;
            }
            oldest.slots.setRelease(oldest.slot, null);
            left += oldest.bytes;
        }
        free = left;
    }

    private static boolean hasCachedChildren(Entry entry) {
        if (entry.slots.getAcquire(entry.slot) instanceof Parent parent) {
            AtomicReferenceArray<?> children = parent.children();
            for (int child = 0; child < children.length(); child++) {
                if (children.getPlain(child) != null) {
                    return true;
                }
            }
        }
        return false;
    }
}
