package dev.thence.reason.rules.join;

import dev.thence.geometry.Box;
import it.unimi.dsi.fastutil.longs.LongList;

/**
 * Keys by which a sorted table can find geometries. A box belongs to the finest grid whose cells are as large as it is, and to the cell of its
 * south-western corner. Cells are numbered in Z-order, in which those within any coarser cell are one range of keys.
 */
final class GridKeys {
    /** The finest grid has cells of about five metres. Each coarser level has cells twice as wide. */
    private static final int LEVELS = 24;

    /** The grids span the longitudes from -360 to 360. What lies beyond is put in the outermost cells. */
    private static final double SPAN = 720;

    /** A window is covered by at most this many ranges of keys in each direction. */
    private static final int CELLS_ACROSS = 4;

    /** The levels that have been given a box, as a bit for each. */
    private int inUse;

    long keyOf(Box box) {
        int across = Math.max(cell(box.east()) - cell(box.west()), cell(box.north()) - cell(box.south()));
        int level = Integer.SIZE - Integer.numberOfLeadingZeros(across);
        inUse |= 1 << level;
        return key(level, cell(box.west()), cell(box.south()));
    }

    /** Pairs of a first and a last key, among which are those of all the boxes that meet a window. */
    void addRanges(Box window, LongList ranges) {
        for (int level = 0; level <= LEVELS; level++) {
            if ((inUse & 1 << level) == 0) {
                continue;
            }
            int west = Math.max(0, cell(window.west()) - (1 << level) + 1);
            int south = Math.max(0, cell(window.south()) - (1 << level) + 1);
            int east = cell(window.east());
            int north = cell(window.north());
            int shift = Integer.SIZE
                    - Integer.numberOfLeadingZeros(Math.max(east - west, north - south) / (CELLS_ACROSS - 1));
            for (int x = west >> shift; x <= east >> shift; x++) {
                for (int y = south >> shift; y <= north >> shift; y++) {
                    long first = key(level, x << shift, y << shift);
                    ranges.add(first);
                    ranges.add(first + (1L << (2 * shift)) - 1);
                }
            }
        }
    }

    /** The number of the finest grid's cell. */
    private static int cell(double degrees) {
        return (int) Math.max(0, Math.min((1 << LEVELS) - 1, (degrees / SPAN + 0.5) * (1 << LEVELS)));
    }

    private static long key(int level, int x, int y) {
        long key = level;
        for (int bit = LEVELS - 1; bit >= 0; bit--) {
            key = key << 2 | (x >> bit & 1) << 1 | (y >> bit & 1);
        }
        return key;
    }
}
