package dev.thence.join;

import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/**
 * A set of ids. It starts as a hash set, and keeps the dictionary's ids in a bit set once it has been used enough to
 * pay for clearing one.
 */
public final class IdSet {
    private static final int MAX_BITS_PER_USE = 1024;

    private static final long BYTES_PER_OTHER = 24;

    private final long serialEnd;
    private LongOpenHashSet others = new LongOpenHashSet(4);
    private long[] bits = new long[0];
    private long bitsEnd;
    private long lookups;

    /** Ids whose serial numbers are below {@code serialEnd} are the dictionary's. Others may be used as well. */
    public IdSet(long serialEnd) {
        this.serialEnd = serialEnd;
    }

    /** Returns true if the id is new. */
    public boolean add(long id) {
        long serial = Ids.serial(id);
        if (serial < bitsEnd) {
            long word = bits[(int) (serial >>> 6)];
            bits[(int) (serial >>> 6)] = word | 1L << serial;
            return (word >>> serial & 1) == 0;
        }
        boolean added = others.add(id);
        useBitsIfWorthIt();
        return added;
    }

    public void addAll(long[] ids, int count) {
        for (int i = 0; i < count; i++) {
            add(ids[i]);
        }
    }

    /** Adds some ids, lists the positions of those that were new, and gives their number. */
    public int addAll(long[] ids, int count, int[] positions) {
        lookups += count;
        useBitsIfWorthIt();
        int size = 0;
        for (int i = 0; i < count; i++) {
            positions[size] = i;
            size += add(ids[i]) ? 1 : 0;
        }
        return size;
    }

    private void useBitsIfWorthIt() {
        if (bitsEnd == 0 && others.size() + lookups > serialEnd / MAX_BITS_PER_USE) {
            LongOpenHashSet all = others;
            others = new LongOpenHashSet(4);
            bits = new long[(int) (serialEnd >>> 6) + 1];
            bitsEnd = Math.max(1, serialEnd);
            all.forEach((long each) -> add(each));
        }
    }

    public boolean contains(long id) {
        long serial = Ids.serial(id);
        return serial < bitsEnd ? (bits[(int) (serial >>> 6)] >>> serial & 1) != 0 : others.contains(id);
    }

    /** Lists the positions of the ids that are in the set, or of those that are not, and gives their number. */
    public int select(long[] ids, int count, boolean present, int[] positions) {
        lookups += count;
        useBitsIfWorthIt();
        long[] words = bits;
        int flip = present ? 0 : 1;
        int size = 0;
        for (int i = 0; i < count; i++) {
            long serial = Ids.serial(ids[i]);
            positions[size] = i;
            size += flip
                    ^ (serial < bitsEnd
                            ? (int) (words[(int) (serial >>> 6)] >>> serial) & 1
                            : others.contains(ids[i]) ? 1 : 0);
        }
        return size;
    }

    public long bytes() {
        return 8L * bits.length + BYTES_PER_OTHER * others.size();
    }

    /** About how many bytes it may take once so many more of the dictionary's ids have been added. */
    public long bytesWith(int more) {
        boolean changes = others.size() + lookups + more > serialEnd / MAX_BITS_PER_USE;
        return bytes() + (bitsEnd > 0 ? 0 : changes ? serialEnd / Byte.SIZE : BYTES_PER_OTHER * more);
    }
}
