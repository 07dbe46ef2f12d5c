package dev.thence.store.transaction;

import dev.thence.quad.SupportCounts;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.TempSpace;

/** Writes in SPOG order, divided by what they do to a snapshot. */
final class SortedWrites {
    /** The bit of a write's value that says that it adds its quad. It is the only one that the spools keep. */
    static final int ADD = 1;

    final RowSpool added;
    final RowSpool removed;

    /** Those that add what is asserted already, or remove what is not. */
    final RowSpool idle;

    private final Cursor spog;
    private RowBatch adding = new RowBatch(0);

    SortedWrites(BatchedRows writes, Cursor spog, TempSpace tempSpace) {
        this.spog = spog;
        added = new RowSpool(tempSpace);
        removed = new RowSpool(tempSpace);
        idle = new RowSpool(tempSpace);
        writes.forEachBatch(batch -> {
            adding = adding.emptied(batch.rows());
            divide(batch.cells, batch.end);
            added.add(adding);
        });
    }

    private void divide(long[] cells, int end) {
        for (int at = 0; at < end; at += RowBatch.WIDTH) {
            long s = cells[at];
            long p = cells[at + 1];
            long o = cells[at + 2];
            long g = cells[at + 3];
            boolean add = (cells[at + RowBatch.VALUE] & ADD) != 0;
            boolean asserted = SupportCounts.isAsserted(spog.getOnward(s, p, o, g));
            if (add && !asserted) {
                adding.add(s, p, o, g, ADD);
            } else {
                (add == asserted ? idle : removed).add(s, p, o, g, add ? ADD : 0);
            }
        }
    }
}
