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
        return new Batches(size) {
            private int nextBlock;

            @Override
            int fill(long[] batch) {
                scratch.check();
                return nextBlock == blocks.size() ? 0 : Block.unpack(scratch.get(blocks.getLong(nextBlock++)), batch);
            }
        };
    }
}
