package dev.thence.storage;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * An immutable B-tree of rows. The leaves are blocks, all full but the last, so a row's rank gives its place. Above
 * them are pages: blocks of 128 rows that each hold a leaf's last key and record. The directory of pages is on the
 * heap.
 */
public final class Table {
    /** A page, and those of its leaves that are cached. */
    static final class Page {
        final long[] block;
        final AtomicReferenceArray<long[]> leaves;

        /**
         * A zone map: for each leaf that a cursor has passed over, a small bound that all its values are below, and
         * otherwise 0. Threads may race to fill it, since any bound that they write is true.
         */
        final byte[] valueBounds;

        Page(long[] block) {
            this.block = block;
            this.leaves = new AtomicReferenceArray<>(Block.count(block));
            this.valueBounds = new byte[Block.count(block)];
        }
    }

    private static final int MAX_LISTED = 1000;
    private static final Table EMPTY = new Table(new HeapRecords(), 0);

    private final Records records;
    private final long rows;
    private final long[] directory;
    /** Filled without locking: a page's fields are final, and two threads would load the same bytes. */
    private final @Nullable Page[] pages;

    private volatile long @Nullable [] firstColumn;

    public Table(Records records, int table) {
        Records.Directory top = records.directory(table);
        this.records = records;
        this.rows = top.rows;
        this.directory = top.pages;
        this.pages = new Page[directory.length / Block.COLUMNS];
    }

    /** As the constructor, but all empty tables are one. */
    public static Table of(Records records, int table) {
        return records.directory(table).rows == 0 ? EMPTY : new Table(records, table);
    }

    public long rows() {
        return rows;
    }

    /** All the rows, a leaf at a time. */
    public BatchedRows read() {
        return read(0, rows);
    }

    /** The rows that start with a number. */
    public BatchedRows readStartingWith(long number) {
        TableCursor row = new TableCursor(this);
        row.seek(number, 0, 0, 0);
        long from = row.rank();
        row.seek(number + 1, 0, 0, 0);
        return read(from, row.rank());
    }

    /** The rows from one rank to before another. Leaves that are not in the cache stay out of it. */
    private BatchedRows read(long from, long to) {
        RowBatch batch = new RowBatch(Math.min(rows, Block.ROWS));
        return new BatchedRows() {
            private long rank = from;

            @Override
            public @Nullable RowBatch nextBatch() {
                if (rank >= to) {
                    return null;
                }
                Page page = page((int) (rank >>> (2 * Block.SHIFT)));
                int index = (int) (rank >>> Block.SHIFT) & (Block.ROWS - 1);
                long[] cached = page.leaves.getAcquire(index);
                Block.unpack(cached != null ? cached : Block.fromBytes(record(page, index)), batch);
                int skipped = (int) rank & (Block.ROWS - 1);
                batch.end = (int) Math.min(batch.rows() - skipped, to - rank) * Block.COLUMNS;
                if (skipped > 0) {
                    System.arraycopy(batch.cells, skipped * Block.COLUMNS, batch.cells, 0, batch.end);
                }
                rank += batch.rows();
                return batch;
            }
        };
    }

    private byte[] record(Page page, int index) {
        return records.get(Block.get(page.block, Block.VALUE, index));
    }

    /**
     * False only if no row starts with this number. The first call lists the numbers that rows start with, if they are
     * few.
     */
    public boolean mayStartWith(long number) {
        long[] known = firstColumn;
        if (known == null) {
            LongArrayList found = new LongArrayList();
            TableCursor row = new TableCursor(this);
            for (boolean more = row.next(); more && found.size() <= MAX_LISTED; more = row.seek(row.k0 + 1, 0, 0, 0)) {
                found.add(row.k0);
            }
            known = found.toLongArray();
            firstColumn = known;
        }
        return known.length > MAX_LISTED || Arrays.binarySearch(known, number) >= 0;
    }

    /** Reads every block, so that a damaged one throws. */
    public void check() {
        for (int index = 0; index < pages.length; index++) {
            for (int leaf = 0; leaf < Block.count(page(index).block); leaf++) {
                record(page(index), leaf);
            }
        }
    }

    Page page(int index) {
        Page page = pages[index];
        return page != null ? page : load(index);
    }

    private Page load(int index) {
        Page page = new Page(Block.fromBytes(records.get(directory[index * Block.COLUMNS + Block.VALUE])));
        pages[index] = page;
        return page;
    }

    long[] leaf(Page page, int index) {
        long[] leaf = page.leaves.getAcquire(index);
        return leaf != null ? leaf : load(page, index);
    }

    private long[] load(Page page, int index) {
        byte[] bytes = record(page, index);
        long[] leaf = Block.fromBytes(bytes);
        page.leaves.setRelease(index, leaf);
        records.cached(page.leaves, index, bytes.length);
        return leaf;
    }

    /** The first page whose last key is not below the target, or -1. */
    int findPage(long t0, long t1, long t2, long t3) {
        int low = 0;
        int high = pages.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (endsBelow(middle, t0, t1, t2, t3)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low == pages.length ? -1 : low;
    }

    /** Whether {@link #findPage} would give this page. */
    boolean isOnPage(int page, long t0, long t1, long t2, long t3) {
        return !endsBelow(page, t0, t1, t2, t3) && (page == 0 || endsBelow(page - 1, t0, t1, t2, t3));
    }

    private boolean endsBelow(int page, long t0, long t1, long t2, long t3) {
        int at = page * Block.COLUMNS;
        return directory[at] != t0
                ? directory[at] < t0
                : directory[at + 1] != t1
                        ? directory[at + 1] < t1
                        : directory[at + 2] != t2 ? directory[at + 2] < t2 : directory[at + 3] < t3;
    }

    /** Writes a table from rows that arrive in ascending order. */
    public static final class Builder {
        private final Records.Writer out;
        private final int table;
        private final Block.Builder leaf = new Block.Builder();
        private final Block.Builder page = new Block.Builder();
        private final LongArrayList directory = new LongArrayList(0);
        private long rows;

        public Builder(Records.Writer out, int table) {
            this.out = out;
            this.table = table;
        }

        public void add(long k0, long k1, long k2, long k3, long value) {
            rows++;
            if (leaf.add(k0, k1, k2, k3, value)) {
                endLeaf();
            }
        }

        public void addAll(BatchedRows more) {
            more.forEachBatch(batch -> {
                rows += batch.rows();
                leaf.add(batch, this::endLeaf);
            });
        }

        private void endLeaf() {
            long[] block = leaf.pack();
            int last = Block.count(block) - 1;
            if (page.add(
                    Block.get(block, 0, last),
                    Block.get(block, 1, last),
                    Block.get(block, 2, last),
                    Block.get(block, 3, last),
                    out.put(Block.toBytes(block)))) {
                endPage();
            }
        }

        private void endPage() {
            long[] block = page.pack();
            for (int column = 0; column < Block.VALUE; column++) {
                directory.add(Block.get(block, column, Block.count(block) - 1));
            }
            directory.add(out.put(Block.toBytes(block)));
        }

        public void finish() {
            if (!leaf.isEmpty()) {
                endLeaf();
            }
            if (!page.isEmpty()) {
                endPage();
            }
            if (rows > 0) {
                out.putDirectory(table, new Records.Directory(rows, directory.toLongArray()));
            }
        }
    }
}
