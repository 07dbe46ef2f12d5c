package dev.thence.storage;

import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * A stable sort of rows. Ids use few of their 64 bits, so several columns fit in one key, and only the bits in use
 * cost a pass.
 */
final class RadixSort {
    private static final int DIGIT = 11;
    private static final int FEW = 256;

    private RadixSort() {}

    /** The places of the first {@code count} rows, in ascending order of their first {@code columns} columns. */
    static int[] order(long[] cells, int count, int columns) {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            order[i] = i;
        }
        if (count <= FEW) {
            IntArrays.mergeSort(order, (a, b) -> compare(cells, a * Block.COLUMNS, b * Block.COLUMNS, columns));
            return order;
        }
        int[] widths = new int[columns];
        for (int column = 0; column < columns; column++) {
            widths[column] = width(cells, count, column);
        }
        for (int end = columns; end > 0; ) {
            int start = end;
            int bits = 0;
            while (start > 0 && bits + widths[start - 1] <= Long.SIZE) {
                bits += widths[--start];
            }
            order = sort(keys(cells, order, widths, start, end), order, bits);
            end = start;
        }
        return order;
    }

    private static int compare(long[] cells, int a, int b, int columns) {
        for (int column = 0; column < columns; column++) {
            if (cells[a + column] != cells[b + column]) {
                return cells[a + column] < cells[b + column] ? -1 : 1;
            }
        }
        return 0;
    }

    private static int width(long[] cells, int count, int column) {
        long used = 0;
        for (int at = column; at < count * Block.COLUMNS; at += Block.COLUMNS) {
            used |= cells[at];
        }
        return Long.SIZE - Long.numberOfLeadingZeros(used);
    }

    private static long[] keys(long[] cells, int[] order, int[] widths, int start, int end) {
        long[] keys = new long[order.length];
        for (int i = 0; i < keys.length; i++) {
            long key = 0;
            for (int column = start; column < end; column++) {
                key = key << widths[column] | cells[order[i] * Block.COLUMNS + column];
            }
            keys[i] = key;
        }
        return keys;
    }

    private static int[] sort(long[] unsorted, int[] places, int bits) {
        long[] keys = unsorted;
        int[] order = places;
        long[] spareKeys = new long[keys.length];
        int[] spareOrder = new int[keys.length];
        for (int shift = 0; shift < bits; shift += DIGIT) {
            pass(keys, order, spareKeys, spareOrder, shift);
            long[] oldKeys = keys;
            keys = spareKeys;
            spareKeys = oldKeys;
            int[] oldOrder = order;
            order = spareOrder;
            spareOrder = oldOrder;
        }
        return order;
    }

    private static void pass(long[] keys, int[] order, long[] toKeys, int[] toOrder, int shift) {
        int mask = (1 << DIGIT) - 1;
        int[] starts = new int[mask + 2];
        for (long key : keys) {
            starts[((int) (key >>> shift) & mask) + 1]++;
        }
        for (int digit = 0; digit < mask; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (int i = 0; i < keys.length; i++) {
            int to = starts[(int) (keys[i] >>> shift) & mask]++;
            toKeys[to] = keys[i];
            toOrder[to] = order[i];
        }
    }
}
