package dev.thence.storage.sort;

import dev.thence.storage.BatchedRows;
import dev.thence.storage.Block;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowSink;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Rows that are written once, in order, and then read any number of times. There may be more than the heap holds. */
public final class RowSpool implements RowSink {
    private final TempSpace tempSpace;
    private final Block.Builder open = new Block.Builder();
    private final LongArrayList blocks = new LongArrayList(0);
    private long size;

    public RowSpool(TempSpace tempSpace) {
        this.tempSpace = tempSpace;
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        size++;
        if (open.add(k0, k1, k2, k3, value)) {
            endBlock();
        }
    }

    public void add(RowBatch batch) {
        size += batch.rows();
        open.add(batch, this::endBlock);
    }

    private void endBlock() {
        blocks.add(tempSpace.put(open.pack()));
    }

    public long size() {
        return size;
    }

    public BatchedRows rows() {
        if (!open.isEmpty()) {
            endBlock();
        }
        RowBatch batch = new RowBatch(Math.min(size, Block.ROWS));
        return new BatchedRows() {
            private int nextBlock;

            @Override
            public @Nullable RowBatch nextBatch() {
                if (nextBlock == blocks.size()) {
                    return null;
                }
                tempSpace.check();
                return Block.unpack(tempSpace.get(blocks.getLong(nextBlock++)), batch);
            }
        };
    }
}
