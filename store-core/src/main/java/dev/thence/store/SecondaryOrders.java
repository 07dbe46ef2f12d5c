package dev.thence.store;

import dev.thence.quad.Index;
import dev.thence.quad.Order;
import dev.thence.storage.Rows;
import dev.thence.storage.Scratch;
import dev.thence.storage.Sorter;

/** Takes quads in SPOG order, and sorts their levels into each of the other orders. */
final class SecondaryOrders {
    private final Sorter posg;
    private final Sorter ospg;
    private final Sorter gspo;

    SecondaryOrders(Scratch scratch) {
        posg = Sorter.byFirst(scratch, Order.POSG.columnsToSort);
        ospg = Sorter.byFirst(scratch, Order.OSPG.columnsToSort);
        gspo = Sorter.byFirst(scratch, Order.GSPO.columnsToSort);
    }

    void add(Rows quad, int level) {
        Order.POSG.permute(quad, level, posg);
        Order.OSPG.permute(quad, level, ospg);
        Order.GSPO.permute(quad, level, gspo);
    }

    /** Ends the input and reads one order, once. */
    Rows sorted(Index index) {
        return (index == Index.POSG ? posg : index == Index.OSPG ? ospg : gspo).sorted();
    }
}
