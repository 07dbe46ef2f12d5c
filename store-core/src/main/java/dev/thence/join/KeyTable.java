package dev.thence.join;

import dev.thence.term.Ids;
import java.util.Arrays;

/**
 * Numbers the distinct keys that it is shown, from 0, in order of arrival. A key is a fixed number of ids, read across
 * columns.
 *
 * <p>It is a hash table with open addressing. Keys of one id move to an array indexed by serial number once that takes
 * little more room. Terms that were loaded together have serial numbers close together, so the array is read nearly in
 * order.
 *
 * <p>The keys are in pages. A table so grows by steps that are small beside its size, and its owner can account for
 * them after each batch. One array would double at once, which may take more heap than there is.
 */
public final class KeyTable {
    public static final int ABSENT = -1;
    /** The array may have this many places for each key. */
    private static final int SPARSEST = 64;

    private static final int PAGE_BITS = 13;
    private static final int PAGE_KEYS = 1 << PAGE_BITS;

    private final int width;
    private final long serialEnd;
    private long[][] pages = new long[1][];
    private int capacity;
    private int size;
    /** A key's number plus one, or 0. */
    private int[] slots = new int[16];

    private int hashed;
    private int[] bySerial = new int[0];

    /** Ids whose serial numbers are below {@code serialEnd} are the dictionary's. Others may be used as well. */
    public KeyTable(int width, long serialEnd, long expectedKeys) {
        this.width = width;
        this.serialEnd = serialEnd;
        this.capacity = (int) Math.max(8, Math.min(expectedKeys, PAGE_KEYS));
        pages[0] = new long[capacity * width];
        if (isDenseAt(expectedKeys)) {
            bySerial = new int[(int) serialEnd];
        }
    }

    private boolean isDenseAt(long count) {
        return width == 1 && serialEnd < 1 << 28 && serialEnd / SPARSEST < count;
    }

    public int size() {
        return size;
    }

    /** The number of keys that are in the hash table, and not in the array. */
    public int hashed() {
        return hashed;
    }

    public long bytes() {
        return 8L * capacity * width + 4L * slots.length + 4L * bySerial.length;
    }

    /** Writes the number of each row's key, or {@link #ABSENT}. */
    public void find(long[][] columns, int rows, int[] numbers) {
        if (width == 1) {
            long[] ids = columns[0];
            for (int row = 0; row < rows; row++) {
                numbers[row] = find(ids[row]);
            }
        } else {
            long[] hashes = hashes(columns, rows);
            peek(hashes, numbers);
            for (int row = 0; row < rows; row++) {
                if (numbers[row] != ABSENT) {
                    numbers[row] = slots[slotOf(hashes[row], columns, row)] - 1;
                }
            }
        }
    }

    /**
     * Brings each row's first slot and the key in it into the processor's cache, in loops that let it wait for many at
     * once. A row whose slot is free gets {@link #ABSENT}, and the others get a number that means nothing.
     */
    private void peek(long[] hashes, int[] numbers) {
        for (int row = 0; row < hashes.length; row++) {
            numbers[row] = slots[home(hashes[row])] - 1;
        }
        for (int row = 0; row < hashes.length; row++) {
            numbers[row] |= (int) key(Math.max(0, numbers[row]), 0) & 1;
        }
    }

    /** For keys of one id. */
    public int find(long id) {
        long serial = Ids.serial(id);
        return (serial < bySerial.length ? bySerial[(int) serial] : slots[slotOf(id)]) - 1;
    }

    /** Writes the number of each row's key, which is a new one if the key is new. */
    public void add(long[][] columns, int rows, int[] numbers) {
        if (width == 1) {
            long[] ids = columns[0];
            for (int row = 0; row < rows; row++) {
                numbers[row] = add(ids[row]);
            }
            return;
        }
        long[] hashes = hashes(columns, rows);
        peek(hashes, numbers);
        for (int row = 0; row < rows; row++) {
            int slot = slotOf(hashes[row], columns, row);
            numbers[row] = slots[slot] - 1;
            if (slots[slot] == 0) {
                long[] page = pageWithRoom();
                for (int column = 0; column < width; column++) {
                    page[offset(size) + column] = columns[column][row];
                }
                numbers[row] = occupy(slot);
            }
        }
    }

    /** For keys of one id. */
    public int add(long id) {
        long serial = Ids.serial(id);
        if (serial < bySerial.length) {
            if (bySerial[(int) serial] == 0) {
                pageWithRoom()[offset(size)] = id;
                bySerial[(int) serial] = ++size;
            }
            return bySerial[(int) serial] - 1;
        }
        int slot = slotOf(id);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        pageWithRoom()[offset(size)] = id;
        return occupy(slot);
    }

    public long key(int number, int column) {
        return pages[number >>> PAGE_BITS][offset(number) + column];
    }

    private int offset(int number) {
        return (number & (PAGE_KEYS - 1)) * width;
    }

    /** The page that the next key goes in. */
    private long[] pageWithRoom() {
        if (size == capacity) {
            addRoom();
        }
        return pages[size >>> PAGE_BITS];
    }

    private void addRoom() {
        if (capacity < PAGE_KEYS) {
            capacity = Math.min(2 * capacity, PAGE_KEYS);
            pages[0] = Arrays.copyOf(pages[0], capacity * width);
            return;
        }
        int page = capacity >>> PAGE_BITS;
        pages = page < pages.length ? pages : Arrays.copyOf(pages, 2 * page);
        pages[page] = new long[PAGE_KEYS * width];
        capacity += PAGE_KEYS;
    }

    private int occupy(int slot) {
        slots[slot] = ++size;
        if (++hashed > slots.length / 2) {
            grow();
        }
        return size - 1;
    }

    private void grow() {
        if (bySerial.length == 0 && isDenseAt(size)) {
            bySerial = new int[(int) serialEnd];
        }
        slots = new int[slots.length * (slots.length < 1 << 16 ? 4 : 2)];
        hashed = 0;
        for (int number = 0; number < size; number++) {
            if (width == 1 && Ids.serial(key(number, 0)) < bySerial.length) {
                bySerial[(int) Ids.serial(key(number, 0))] = number + 1;
                continue;
            }
            long hash = 0;
            for (int column = 0; column < width; column++) {
                hash = mix(hash, key(number, column));
            }
            int slot = home(hash);
            while (slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = number + 1;
            hashed++;
        }
    }

    /** Adds an id to a hash. Its high bits are the good ones. */
    public static long mix(long hash, long id) {
        return (Long.rotateLeft(hash, 29) ^ id) * 0x9E3779B97F4A7C15L;
    }

    /** The hash of each row's key. */
    static long[] hashes(long[][] columns, int rows) {
        long[] hashes = new long[rows];
        for (long[] column : columns) {
            for (int row = 0; row < rows; row++) {
                hashes[row] = mix(hashes[row], column[row]);
            }
        }
        return hashes;
    }

    private int home(long hash) {
        return (int) (hash >>> Long.numberOfLeadingZeros(slots.length - 1L));
    }

    /** The slot that holds a key, or the free one where it belongs. */
    private int slotOf(long id) {
        int slot = home(mix(0, id));
        while (slots[slot] != 0 && key(slots[slot] - 1, 0) != id) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private int slotOf(long hash, long[][] columns, int row) {
        int slot = home(hash);
        while (slots[slot] != 0 && !holds(slots[slot] - 1, columns, row)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private boolean holds(int number, long[][] columns, int row) {
        long[] page = pages[number >>> PAGE_BITS];
        int offset = offset(number);
        for (int column = 0; column < width; column++) {
            if (page[offset + column] != columns[column][row]) {
                return false;
            }
        }
        return true;
    }
}
