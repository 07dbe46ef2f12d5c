package dev.thence.store.transaction;

import dev.thence.quad.Index;
import dev.thence.quad.QuadOrder;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowBatch;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;

/** Takes quads in SPOG order, and sorts their levels into each of the other orders. */
public final class SecondaryOrders {
    private final Sorter posg;
    private final Sorter ospg;
    private final Sorter gspo;

    public SecondaryOrders(TempSpace tempSpace) {
        posg = Sorter.byFirst(tempSpace, QuadOrder.POSG.columnsToSort);
        ospg = Sorter.byFirst(tempSpace, QuadOrder.OSPG.columnsToSort);
        gspo = Sorter.byFirst(tempSpace, QuadOrder.GSPO.columnsToSort);
    }

    /** Takes quads with their levels for values, and leaves the batch with only those of named graphs. */
    public void add(RowBatch quads) {
        QuadOrder.POSG.permute(quads, QuadOrder.SPOG, posg);
        QuadOrder.OSPG.permute(quads, QuadOrder.SPOG, ospg);
        keepNamed(quads);
        QuadOrder.GSPO.permute(quads, QuadOrder.SPOG, gspo);
    }

    private static void keepNamed(RowBatch quads) {
        long[] cells = quads.cells;
        int end = quads.end;
        quads.end = 0;
        for (int at = 0; at < end; at += RowBatch.WIDTH) {
            if (cells[at + 3] != Ids.NONE) {
                quads.add(cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + RowBatch.VALUE]);
            }
        }
    }

    /** Ends the input and reads one order, once. */
    public BatchedRows sorted(Index index) {
        return (index == Index.POSG ? posg : index == Index.OSPG ? ospg : gspo).sorted();
    }
}
