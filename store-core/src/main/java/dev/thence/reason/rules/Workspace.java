package dev.thence.reason.rules;

import dev.thence.quad.Closure;
import dev.thence.quad.Indexes;
import dev.thence.quad.Order;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Job;
import dev.thence.storage.Merge;
import dev.thence.storage.Records;
import dev.thence.storage.Rows;
import dev.thence.storage.Scratch;
import dev.thence.storage.ScratchRecords;
import dev.thence.storage.Sorter;
import dev.thence.storage.Spool;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import java.util.ArrayList;
import java.util.List;

/** A closure while a commit changes it: the stored tables, with those of the rounds so far on top. */
final class Workspace {
    private static final int TABLES = 2 * Closure.ORDERS.size();
    private static final int FEW_ROWS = 2000;
    private static final int MANY_ROWS = 50_000;

    /** Neighbouring rounds are merged unless the lower has this many times the rows. */
    private static final int RATIO = 2;

    private final List<List<Table>> stored;
    private final List<List<Table>> changed = new ArrayList<>();
    private final Scratch scratch;
    private final BlockCache cache;

    Workspace(List<List<Table>> stored, Scratch scratch, BlockCache cache) {
        this.stored = stored;
        this.scratch = scratch;
        this.cache = cache;
        for (int table = 0; table < TABLES; table++) {
            changed.add(new ArrayList<>());
        }
    }

    Facts facts(Indexes base) {
        List<List<Table>> tables = new ArrayList<>(TABLES);
        for (int table = 0; table < TABLES; table++) {
            tables.add(new ArrayList<>(stored.get(table)));
            tables.get(table).addAll(changed.get(table));
        }
        return new Facts(base, tables);
    }

    /** The tables of changed rows that belong on top of a stored one, oldest first. */
    List<Table> changes(int table) {
        return changed.get(table);
    }

    /** Takes rows as a {@link Closure} has them, in SPO order. The value 0 removes a fact. */
    void push(Spool rows) {
        if (rows.size() < MANY_ROWS) {
            Closure.ORDERS.forEach(order -> push(rows.rows(), order));
            return;
        }
        List<Job> jobs = new ArrayList<>();
        for (Order order : Closure.ORDERS) {
            Rows own = rows.rows();
            jobs.add(scratch.start(() -> push(own, order)));
        }
        jobs.forEach(Job::join);
    }

    private void push(Rows row, Order order) {
        Sorter edges = Sorter.byFirst(scratch, order == Order.SPOG ? 0 : order.columnsToSort);
        Sorter paths = Sorter.byFirst(scratch, order == Order.SPOG ? 0 : order.columnsToSort);
        while (row.next()) {
            order.permute(row, row.value, row.k3 == Closure.EDGE ? edges : paths);
        }
        stack(changed.get(Closure.table(Closure.EDGE, order)), edges);
        stack(changed.get(Closure.table(Closure.PATH, order)), paths);
    }

    private void stack(List<Table> stack, Sorter newest) {
        if (newest.size() == 0) {
            return;
        }
        List<Rows> streams = new ArrayList<>(List.of(newest.sorted()));
        long rows = newest.size();
        while (!stack.isEmpty() && stack.get(stack.size() - 1).rows() <= RATIO * rows) {
            Table top = stack.remove(stack.size() - 1);
            streams.add(0, new TableCursor(top));
            rows += top.rows();
        }
        Rows merged = streams.size() == 1 ? streams.get(0) : new Merge(streams, Merge.NEWEST, false);
        stack.add(
                rows < FEW_ROWS ? write(merged, new HeapRecords()) : write(merged, new ScratchRecords(scratch, cache)));
    }

    private static <R extends Records & Records.Writer> Table write(Rows rows, R records) {
        Table.Builder builder = new Table.Builder(records, 0);
        builder.addAll(rows);
        builder.finish();
        return new Table(records, 0);
    }
}
