package dev.thence.storage;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * An immutable B-tree of rows, in one file. The leaves are blocks, all full but the last, so a row's rank gives its place.
 * Above them are pages: blocks of 128 rows that each hold a leaf's last key and record. Both are read through the block
 * cache. Only the directory of pages, with 40 bytes for 16,384 rows, stays on the heap.
 */
final class Tree {
    static final int PAGE_SHIFT = 2 * Block.SHIFT;

    /** A page, and those of its leaves that are cached. */
    static final class Page implements BlockCache.Parent {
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

        @Override
        public AtomicReferenceArray<?> children() {
            return leaves;
        }
    }

    final Records records;

    /** The rank of its first row that counts. A merge has taken over the rows before that one. */
    final long start;

    /** One more than the rank of its last row. */
    final long end;

    private final long[] directory;
    private final AtomicReferenceArray<Page> pages;

    Tree(Records records, int number) {
        Records.Directory top = records.directory(number);
        this.records = records;
        this.start = 0;
        this.end = top.rows;
        this.directory = top.pages;
        this.pages = new AtomicReferenceArray<>(directory.length / Block.COLUMNS);
    }

    /** The same tree from a rank on. The two share what is cached. */
    Tree(Tree whole, long start) {
        this.records = whole.records;
        this.start = start;
        this.end = whole.end;
        this.directory = whole.directory;
        this.pages = whole.pages;
    }

    long rows() {
        return end - start;
    }

    /** Decodes the rows from a rank to the end of its leaf, or to another rank. A leaf that is not cached stays so. */
    void read(long from, long to, RowBatch batch) {
        Page page = page((int) (from >>> PAGE_SHIFT));
        int index = (int) (from >>> Block.SHIFT) & (Block.ROWS - 1);
        long[] cached = page.leaves.getAcquire(index);
        Block.unpack(cached != null ? cached : BlockCodec.decode(record(page, index)), batch);
        int skipped = (int) from & (Block.ROWS - 1);
        batch.end = (int) Math.min(batch.rows() - skipped, to - from) * Block.COLUMNS;
        if (skipped > 0) {
            System.arraycopy(batch.cells, skipped * Block.COLUMNS, batch.cells, 0, batch.end);
        }
    }

    private byte[] record(Page page, int index) {
        return records.get(Block.get(page.block, Block.VALUE, index));
    }

    /** Reads every block, so that a damaged one throws. */
    void check() {
        for (int index = 0; index < pages.length(); index++) {
            Page page = page(index);
            for (int leaf = 0; leaf < Block.count(page.block); leaf++) {
                record(page, leaf);
            }
        }
    }

    Page page(int index) {
        Page page = pages.getAcquire(index);
        return page != null ? page : load(index);
    }

    private Page load(int index) {
        byte[] bytes = records.get(directory[index * Block.COLUMNS + Block.VALUE]);
        Page page = new Page(BlockCodec.decode(bytes));
        pages.setRelease(index, page);
        records.cached(pages, index, bytes.length + 6 * page.valueBounds.length);
        return page;
    }

    long[] leaf(Page page, int index) {
        long[] leaf = page.leaves.getAcquire(index);
        return leaf != null ? leaf : load(page, index);
    }

    private long[] load(Page page, int index) {
        byte[] bytes = record(page, index);
        long[] leaf = BlockCodec.decode(bytes);
        page.leaves.setRelease(index, leaf);
        records.cached(page.leaves, index, bytes.length);
        return leaf;
    }

    /** Whether all its keys are below the target. */
    boolean endsBelow(long t0, long t1, long t2, long t3) {
        return endsBelow(pages.length() - 1, t0, t1, t2, t3);
    }

    /** The first page whose last key is not below the target, or -1. */
    int findPage(long t0, long t1, long t2, long t3) {
        int low = 0;
        int high = pages.length();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (endsBelow(middle, t0, t1, t2, t3)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low == pages.length() ? -1 : low;
    }

    /** Whether all the keys of a page are below the target. */
    boolean endsBelow(int page, long t0, long t1, long t2, long t3) {
        int at = page * Block.COLUMNS;
        return directory[at] != t0
                ? directory[at] < t0
                : directory[at + 1] != t1
                        ? directory[at + 1] < t1
                        : directory[at + 2] != t2 ? directory[at + 2] < t2 : directory[at + 3] < t3;
    }
}
