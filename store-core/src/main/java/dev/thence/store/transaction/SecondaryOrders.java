package dev.thence.store.transaction;

import dev.thence.quad.Index;
import dev.thence.quad.Order;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowBatch;
import dev.thence.storage.sort.Scratch;
import dev.thence.storage.sort.Sorter;
import dev.thence.term.Ids;

/** Takes quads in SPOG order, and sorts their levels into each of the other orders. */
public final class SecondaryOrders {
    private final Sorter posg;
    private final Sorter ospg;
    private final Sorter gspo;

    public SecondaryOrders(Scratch scratch) {
        posg = Sorter.byFirst(scratch, Order.POSG.columnsToSort);
        ospg = Sorter.byFirst(scratch, Order.OSPG.columnsToSort);
        gspo = Sorter.byFirst(scratch, Order.GSPO.columnsToSort);
    }

    /** Takes quads with their levels for values, and leaves the batch with only those of named graphs. */
    public void add(RowBatch quads) {
        Order.POSG.permute(quads, Order.SPOG, posg);
        Order.OSPG.permute(quads, Order.SPOG, ospg);
        keepNamed(quads);
        Order.GSPO.permute(quads, Order.SPOG, gspo);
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
