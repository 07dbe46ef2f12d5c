package dev.thence.reason.rules.facts;

import dev.thence.quad.Indexes;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.sort.RowSpool;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A closure while a commit changes it: the stored tables, with the rounds so far on top. */
public final class WorkingClosure {
    /** Neighbouring rounds are merged unless the lower has this many times the rows. */
    private static final int RATIO = 2;

    private final List<List<Table>> stored;
    private final List<RoundDelta> edges = new ArrayList<>();
    private final List<RoundDelta> paths = new ArrayList<>();
    private final TempTables tempTables;

    private final RuleClosure closure;

    /** @param stored the closure's six tables */
    public WorkingClosure(RuleClosure closure, List<List<Table>> stored, TempTables tempTables) {
        this.closure = closure;
        this.stored = stored;
        this.tempTables = tempTables;
    }

    /** A copy, whose further changes this one does not see. */
    public WorkingClosure fork() {
        WorkingClosure copy = new WorkingClosure(closure, stored, tempTables);
        copy.edges.addAll(edges);
        copy.paths.addAll(paths);
        return copy;
    }

    private List<RoundDelta> rounds(long kind) {
        return kind == RuleClosure.DIRECT ? edges : paths;
    }

    public Facts facts(Indexes base, @Nullable Facts lower) {
        return new Facts(base, lower, stored, List.copyOf(edges), List.copyOf(paths));
    }

    /** The facts as they were, before any round. */
    public Facts stored(Indexes base, @Nullable Facts lower) {
        return new Facts(base, lower, stored, List.of(), List.of());
    }

    /** Adds some facts, or else removes them. They were spooled in POS order. */
    public void push(FactSpool facts, boolean added) {
        for (long kind = RuleClosure.DIRECT; kind <= RuleClosure.PATH; kind++) {
            RowSpool spool = facts.ofKind(kind);
            if (spool.size() > 0) {
                BatchedRows rows = added ? spool.rows() : spool.rows().withValue(0);
                stack(
                        rounds(kind),
                        closure.marker(kind) == kind ? rows : marked(rows, closure.marker(kind)),
                        spool.size());
            }
        }
    }

    private static BatchedRows marked(BatchedRows rows, long marker) {
        return rows.edited(batch -> {
            for (int at = FactRows.MARKER; at < batch.end; at += RowBatch.WIDTH) {
                batch.cells[at] = marker;
            }
        });
    }

    /** Lists the facts that the stored tables have and it lacks, and the other way round, as a closure above sees them. */
    public void difference(FactSpool lost, FactSpool gained) {
        for (long kind = RuleClosure.DIRECT; kind <= RuleClosure.PATH; kind++) {
            Cursor before = Cursor.over(stored.get(RuleClosure.table(kind, QuadOrder.POSG)));
            for (Rows row = new RowMerge(changes(kind, QuadOrder.POSG), RowMerge.NEWEST, false); row.next(); ) {
                if ((before.get(row.k0, row.k1, row.k2, row.k3) != 0) != (row.value != 0)) {
                    (row.value == 0 ? lost : gained)
                            .add(
                                    row.key(FactRows.SUBJECT),
                                    row.key(FactRows.PREDICATE),
                                    row.key(FactRows.OBJECT),
                                    Facts.LOWER_RANK,
                                    kind == RuleClosure.PATH);
                }
            }
        }
    }

    private void stack(List<RoundDelta> stack, BatchedRows newest, long size) {
        List<BatchedRows> streams = new ArrayList<>(List.of(newest));
        long rows = size;
        while (!stack.isEmpty() && stack.get(stack.size() - 1).size() <= RATIO * rows) {
            RoundDelta top = stack.remove(stack.size() - 1);
            streams.add(0, top.rows());
            rows += top.size();
        }
        stack.add(new RoundDelta(merged(streams), rows, tempTables));
    }

    private static BatchedRows merged(List<BatchedRows> streams) {
        return streams.size() == 1 ? streams.get(0) : new RowMerge(streams, RowMerge.NEWEST, false);
    }

    /** An upper bound on the number of facts that have changed. */
    public long size() {
        return edges.stream().mapToLong(RoundDelta::size).sum()
                + paths.stream().mapToLong(RoundDelta::size).sum();
    }

    /** The rows that belong on top of a stored table, in streams of which the later hides the earlier. */
    public List<BatchedRows> changes(long kind, QuadOrder order) {
        List<BatchedRows> streams = rounds(kind).stream().map(RoundDelta::rows).toList();
        return order == QuadOrder.POSG || streams.isEmpty()
                ? streams
                : List.of(RoundDelta.sort(merged(streams), order, tempTables.tempSpace()));
    }
}
