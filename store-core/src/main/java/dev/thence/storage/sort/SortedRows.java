package dev.thence.storage.sort;

import dev.thence.limit.Cancellation;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Block;
import dev.thence.storage.Clusters;
import dev.thence.storage.RowBatch;
import org.jspecify.annotations.Nullable;

/**
 * Rows on the heap, put in order by a stable radix sort. Ids use few of their 64 bits, so a row mostly fits in one or
 * two words. It is those that are moved, and only the bits in use cost a pass.
 */
final class SortedRows {
    private static final int MAX_DIGIT_BITS = 11;

    private static final int FEW = 24;

    private final int rows;

    // Where each column lies. The last column has the lowest bits of the first word, so later words count for more.
    private final int[] wordOf = new int[Block.COLUMNS];
    private final int[] shiftOf = new int[Block.COLUMNS];
    private final int[] widthOf = new int[Block.COLUMNS];

    /** For each column that is sorted as codes, what they stand for. */
    private final @Nullable Clusters[] clustersOf = new Clusters[Block.COLUMNS];

    private long[][] words;

    /**
     * Copies some rows, five numbers each, and sorts them by their first {@code columns} columns. It may overwrite the originals.
     *
     * @param used for each column, the bits that any row has set
     */
    SortedRows(long[] cells, int rows, long[] used, int columns) {
        this.rows = rows;
        int word = 0;
        for (int column = Block.COLUMNS - 1, filled = 0; column >= 0; column--) {
            widthOf[column] = Long.SIZE - Long.numberOfLeadingZeros(used[column]);
            if (rows > FEW && column < Block.VALUE && Clusters.maySuit(widthOf[column])) {
                Clusters clusters = Clusters.encode(cells, column, rows * Block.COLUMNS);
                clustersOf[column] = clusters;
                widthOf[column] = clusters == null ? widthOf[column] : clusters.width();
            }
            if (filled + widthOf[column] > Long.SIZE) {
                word++;
                filled = 0;
            }
            wordOf[column] = word;
            shiftOf[column] = filled;
            filled += widthOf[column];
        }
        words = new long[word + 1][rows];
        for (int each = 0; each < words.length; each++) {
            pack(cells, each, words[each]);
        }
        if (rows > FEW) {
            sort(columns);
        } else {
            sortByComparing(cells, columns);
        }
    }

    /** Shifts by multiplying, so that a factor of zero can leave out the columns of other words. */
    private void pack(long[] cells, int word, long[] into) {
        long f0 = factor(0, word);
        long f1 = factor(1, word);
        long f2 = factor(2, word);
        long f3 = factor(3, word);
        long f4 = factor(4, word);
        for (int row = 0, at = 0; row < into.length; row++, at += Block.COLUMNS) {
            into[row] =
                    cells[at] * f0 | cells[at + 1] * f1 | cells[at + 2] * f2 | cells[at + 3] * f3 | cells[at + 4] * f4;
        }
    }

    private long factor(int column, int word) {
        return wordOf[column] == word ? 1L << shiftOf[column] : 0;
    }

    /** A row's place is the number of rows that come before it. */
    private void sortByComparing(long[] cells, int columns) {
        long[][] unsorted = words;
        words = new long[unsorted.length][rows];
        int[] places = new int[rows];
        for (int row = 1; row < rows; row++) {
            for (int earlier = 0; earlier < row; earlier++) {
                int a = earlier * Block.COLUMNS;
                int b = row * Block.COLUMNS;
                int column = 0;
                while (column < columns && cells[a + column] == cells[b + column]) {
                    column++;
                }
                places[column < columns && cells[a + column] > cells[b + column] ? earlier : row]++;
            }
        }
        for (int each = 0; each < words.length; each++) {
            move(unsorted[each], places, words[each]);
        }
    }

    private void sort(int columns) {
        long[][] spare = new long[words.length][rows];
        int[] places = new int[words.length == 1 ? 0 : rows];
        int digitBits = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(rows) + 2);
        for (int last = columns - 1; last >= 0; ) {
            int word = wordOf[last];
            int low = shiftOf[last];
            int high = low;
            for (; last >= 0 && wordOf[last] == word; last--) {
                high += widthOf[last];
            }
            for (int passes = (high - low + digitBits - 1) / digitBits; passes > 0; passes--) {
                int bits = (high - low) / passes;
                int[] starts = starts(words[word], low, bits);
                if (words.length == 1) {
                    scatter(words[0], low, starts, spare[0]);
                } else {
                    place(words[word], low, starts, places);
                    for (int each = 0; each < words.length; each++) {
                        move(words[each], places, spare[each]);
                    }
                }
                long[][] moved = spare;
                spare = words;
                words = moved;
                low += bits;
            }
        }
    }

    /** Where the rows with each value of a digit start. */
    private static int[] starts(long[] keys, int shift, int bits) {
        int[] starts = new int[1 << bits];
        for (long key : keys) {
            starts[(int) (key >>> shift) & (starts.length - 1)]++;
        }
        for (int digit = 0, sum = 0; digit < starts.length; digit++) {
            int count = starts[digit];
            starts[digit] = sum;
            sum += count;
        }
        return starts;
    }

    private static void place(long[] keys, int shift, int[] starts, int[] places) {
        for (int row = 0; row < keys.length; row++) {
            places[row] = starts[(int) (keys[row] >>> shift) & (starts.length - 1)]++;
        }
    }

    private static void move(long[] from, int[] places, long[] to) {
        for (int row = 0; row < from.length; row++) {
            to[places[row]] = from[row];
        }
    }

    /** As {@link #place} and then {@link #move}. */
    private static void scatter(long[] keys, int shift, int[] starts, long[] to) {
        for (long key : keys) {
            to[starts[(int) (key >>> shift) & (starts.length - 1)]++] = key;
        }
    }

    long bytes() {
        return (long) Long.BYTES * rows * words.length;
    }

    /** Reads them from the first. The cancellation is checked now and then. */
    BatchedRows rows(Cancellation cancellation) {
        RowBatch batch = new RowBatch(rows);
        return new BatchedRows() {
            private int row;

            @Override
            public @Nullable RowBatch nextBatch() {
                if (row == rows) {
                    return null;
                }
                cancellation.check();
                batch.end = Math.min(rows - row, RowBatch.MAX_ROWS) * Block.COLUMNS;
                for (int column = 0; column < Block.COLUMNS; column++) {
                    unpack(column, row, batch.cells, batch.end);
                }
                row += batch.rows();
                return batch;
            }
        };
    }

    private void unpack(int column, int first, long[] cells, int end) {
        long[] packed = words[wordOf[column]];
        int shift = shiftOf[column];
        long mask = widthOf[column] == 0 ? 0 : -1L >>> -widthOf[column];
        for (int row = first, at = column; at < end; row++, at += Block.COLUMNS) {
            cells[at] = packed[row] >>> shift & mask;
        }
        Clusters clusters = clustersOf[column];
        for (int at = column; clusters != null && at < end; at += Block.COLUMNS) {
            cells[at] = clusters.decode(cells[at]);
        }
    }
}
