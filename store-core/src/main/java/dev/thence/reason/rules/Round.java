package dev.thence.reason.rules;

import dev.thence.quad.Order;
import dev.thence.quad.Scan;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Records;
import dev.thence.storage.Rows;
import dev.thence.storage.Scratch;
import dev.thence.storage.ScratchRecords;
import dev.thence.storage.Sorter;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one kind that a round of rules has changed, or several rounds. They are kept in POS order, which answers most of
 * what rules ask. Another order is made when it is first needed, and if possible only for the predicate in question.
 */
final class Round {
    private static final int FEW_ROWS = 2000;

    private final Scratch scratch;
    private final BlockCache cache;
    private final Table pos;
    private final Long2ObjectOpenHashMap<Table> spoByPredicate = new Long2ObjectOpenHashMap<>(0);
    private @Nullable Table osp;

    /** @param most at least the number of rows */
    Round(Rows rows, long most, Scratch scratch, BlockCache cache) {
        this.scratch = scratch;
        this.cache = cache;
        this.pos = table(rows, most);
    }

    long size() {
        return pos.rows();
    }

    Rows rows() {
        return new TableCursor(pos);
    }

    /** A table in an order that has all the rows with a predicate, which may be {@link Scan#ANY}. Null if there are none. */
    @Nullable
    Table table(Order order, long predicate) {
        if (predicate != Scan.ANY && !pos.mayStartWith(predicate)) {
            return null;
        }
        if (order == Order.POSG) {
            return pos;
        }
        if (order == Order.OSPG) {
            osp = osp == null ? table(sort(rows(), order, scratch), size()) : osp;
            return osp;
        }
        long part = size() < FEW_ROWS || spoByPredicate.containsKey(Scan.ANY) ? Scan.ANY : predicate;
        return spoByPredicate.computeIfAbsent(
                part, key -> table(sort(part == Scan.ANY ? rows() : rowsWith(part), order, scratch), size()));
    }

    private Rows rowsWith(long predicate) {
        TableCursor row = new TableCursor(pos);
        return new Rows() {
            private boolean started;

            @Override
            public boolean next() {
                boolean more = started ? row.next() : row.seek(predicate, 0, 0, 0);
                started = true;
                copy(row);
                return more && k0 == predicate;
            }
        };
    }

    /** Puts the rows of a POS table in SPO or in OSP order. */
    static Rows sort(Rows row, Order order, Scratch scratch) {
        // Rows that tie in the columns before the predicate's are in order already.
        Sorter sorter = Sorter.byFirst(scratch, order.column(1));
        while (row.next()) {
            if (order == Order.SPOG) {
                sorter.add(row.k2, row.k0, row.k1, row.k3, row.value);
            } else {
                sorter.add(row.k1, row.k2, row.k0, row.k3, row.value);
            }
        }
        return sorter.sorted();
    }

    private Table table(Rows rows, long most) {
        return most < FEW_ROWS ? write(rows, new HeapRecords()) : write(rows, new ScratchRecords(scratch, cache));
    }

    private static <R extends Records & Records.Writer> Table write(Rows rows, R records) {
        Table.Builder builder = new Table.Builder(records, 0);
        builder.addAll(rows);
        builder.finish();
        return new Table(records, 0);
    }
}
