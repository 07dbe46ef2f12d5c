package dev.thence.storage;

/**
 * Rows on the heap, put in order by a stable radix sort. Ids use few of their 64 bits, so a row mostly fits in one or two words.
 * It is those that are moved, and only the bits in use cost a pass.
 */
final class SortedRows {
    private static final int MOST_DIGIT_BITS = 11;

    private static final int FEW = 24;

    private final int rows;

    // Where each column lies. The last column has the lowest bits of the first word, so later words count for more.
    private final int[] wordOf = new int[Block.COLUMNS];
    private final int[] shiftOf = new int[Block.COLUMNS];
    private final int[] widthOf = new int[Block.COLUMNS];

    private long[][] words;

    /**
     * Copies some rows, five numbers each, and sorts them by their first {@code columns} columns.
     *
     * @param used for each column, the bits that any row has set
     */
    SortedRows(long[] cells, int rows, long[] used, int columns) {
        this.rows = rows;
        int word = 0;
        for (int column = Block.COLUMNS - 1, filled = 0; column >= 0; column--) {
            widthOf[column] = Long.SIZE - Long.numberOfLeadingZeros(used[column]);
            if (filled + widthOf[column] > Long.SIZE) {
                word++;
                filled = 0;
            }
            wordOf[column] = word;
            shiftOf[column] = filled;
            filled += widthOf[column];
        }
        words = new long[word + 1][rows];
        for (int column = 0; column < Block.COLUMNS; column++) {
            if (widthOf[column] > 0) {
                pack(cells, column, words[wordOf[column]], shiftOf[column]);
            }
        }
        if (rows > FEW) {
            sort(columns);
        } else {
            sortByComparing(cells, columns);
        }
    }

    private static void pack(long[] cells, int column, long[] into, int shift) {
        for (int row = 0; row < into.length; row++) {
            into[row] |= cells[row * Block.COLUMNS + column] << shift;
        }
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
        int[] places = new int[rows];
        int digitBits = Math.min(MOST_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(rows) + 2);
        for (int last = columns - 1; last >= 0; ) {
            int word = wordOf[last];
            int low = shiftOf[last];
            int high = low;
            for (; last >= 0 && wordOf[last] == word; last--) {
                high += widthOf[last];
            }
            for (int passes = (high - low + digitBits - 1) / digitBits; passes > 0; passes--) {
                int bits = (high - low) / passes;
                place(words[word], low, starts(words[word], low, bits), places);
                for (int each = 0; each < words.length; each++) {
                    move(words[each], places, spare[each]);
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

    long bytes() {
        return (long) Long.BYTES * rows * words.length;
    }

    /** Reads them from the first. The check is called now and then. */
    Rows rows(Runnable check) {
        return new Batches(rows) {
            private int done;

            @Override
            int fill(long[] batch) {
                check.run();
                int count = Math.min(Block.ROWS, rows - done);
                for (int column = 0; column < Block.COLUMNS; column++) {
                    unpack(column, done, count, batch);
                }
                done += count;
                return count * Block.COLUMNS;
            }
        };
    }

    private void unpack(int column, int from, int count, long[] batch) {
        long[] packed = words[wordOf[column]];
        int shift = shiftOf[column];
        long mask = widthOf[column] == 0 ? 0 : -1L >>> -widthOf[column];
        for (int row = 0; row < count; row++) {
            batch[row * Block.COLUMNS + column] = packed[from + row] >>> shift & mask;
        }
    }
}
