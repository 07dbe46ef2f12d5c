package dev.thence.reason.rules.facts;

import dev.thence.quad.QuadOrder;
import dev.thence.quad.Scan;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Table;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one kind that a round of rules has changed, or several rounds. They are kept in POS order, which answers
 * most of what rules ask. Another order is made when it is first needed, and if possible only for the predicate in
 * question.
 */
final class RoundDelta {
    private final TempTables tempTables;
    private final Table pos;
    private final Long2ObjectOpenHashMap<Table> spoByPredicate = new Long2ObjectOpenHashMap<>(0);
    private @Nullable Table osp;

    /**
     * Builds it from rows in POS order.
     *
     * @param most an upper bound on the number of rows
     */
    RoundDelta(BatchedRows rows, long most, TempTables tempTables) {
        this.tempTables = tempTables;
        this.pos = tempTables.table(rows, most);
    }

    long size() {
        return pos.rows();
    }

    BatchedRows rows() {
        return pos.read();
    }

    /**
     * A table in an order that has all the rows with a predicate, which may be {@link Scan#ANY}. Null if there are
     * none.
     */
    @Nullable
    Table table(QuadOrder order, long predicate) {
        if (predicate != Scan.ANY && !pos.mayStartWith(predicate)) {
            return null;
        }
        if (order == QuadOrder.POSG) {
            return pos;
        }
        if (order == QuadOrder.OSPG) {
            osp = osp == null ? tempTables.table(sort(rows(), order, tempTables.tempSpace()), size()) : osp;
            return osp;
        }
        long part = size() < TempTables.FEW_ROWS || spoByPredicate.containsKey(Scan.ANY) ? Scan.ANY : predicate;
        return spoByPredicate.computeIfAbsent(
                part,
                key -> tempTables.table(
                        sort(part == Scan.ANY ? rows() : pos.readStartingWith(part), order, tempTables.tempSpace()),
                        size()));
    }

    /** Puts the rows of a POS table in SPO or in OSP order. */
    static BatchedRows sort(BatchedRows rows, QuadOrder order, TempSpace tempSpace) {
        // Rows that tie in the columns before the predicate's are in order already.
        Sorter sorter = Sorter.byFirst(tempSpace, order.column(1));
        rows.forEachBatch(batch -> order.permute(batch, QuadOrder.POSG, sorter));
        return sorter.sorted();
    }
}
