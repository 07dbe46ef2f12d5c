package dev.thence.storage;

import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Rows that are written once, in order, and then read any number of times. There may be more than the heap holds. */
public final class Spool implements RowSink {
    private final Scratch scratch;
    private final Block.Builder open = new Block.Builder();
    private final LongArrayList blocks = new LongArrayList(0);
    private long size;

    public Spool(Scratch scratch) {
        this.scratch = scratch;
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        size++;
        if (open.add(k0, k1, k2, k3, value)) {
            blocks.add(scratch.put(open.pack()));
        }
    }

    public long size() {
        return size;
    }

    public Rows rows() {
        if (!open.isEmpty()) {
            blocks.add(scratch.put(open.pack()));
        }
        return new Reader();
    }

    /** It unpacks a block at a time, which keeps that loop tight. */
    private final class Reader extends Rows {
        private final long[] cells = new long[(int) Math.min(size, Block.ROWS) * Block.COLUMNS];
        private int nextBlock;
        private int at;
        private int end;

        @Override
        public boolean next() {
            if (at == end) {
                if (nextBlock == blocks.size()) {
                    return false;
                }
                scratch.check();
                at = 0;
                end = Block.unpack(scratch.get(blocks.getLong(nextBlock++)), cells);
            }
            k0 = cells[at];
            k1 = cells[at + 1];
            k2 = cells[at + 2];
            k3 = cells[at + 3];
            value = cells[at + 4];
            at += Block.COLUMNS;
            return true;
        }
    }
}
