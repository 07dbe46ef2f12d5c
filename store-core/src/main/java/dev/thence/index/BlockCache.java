package dev.thence.index;

import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Bounds the heap that blocks read from files take. Readers find a block in a slot of its own table, so a hit is one
 * array read and never comes here. The oldest block goes first: a miss costs about a microsecond, which is too little
 * to pay for bookkeeping on every hit.
 */
public final class BlockCache {
    private static final int OVERHEAD = 48;

    private record Entry(AtomicReferenceArray<?> slots, int slot, int bytes) {}

    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private long free;

    public BlockCache(long capacity) {
        this.free = capacity;
    }

    synchronized void admit(AtomicReferenceArray<?> slots, int slot, int bytes) {
        entries.add(new Entry(slots, slot, bytes + OVERHEAD));
        free -= bytes + OVERHEAD;
        while (free < 0) {
            Entry oldest = entries.remove();
            oldest.slots.setRelease(oldest.slot, null);
            free += oldest.bytes;
        }
    }
}
