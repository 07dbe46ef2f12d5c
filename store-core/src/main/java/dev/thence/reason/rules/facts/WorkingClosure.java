package dev.thence.reason.rules.facts;

import dev.thence.quad.Indexes;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Table;
import dev.thence.storage.sort.RowSpool;
import java.util.ArrayList;
import java.util.List;

/** A closure while a commit changes it: the stored tables, with the rounds so far on top. */
public final class WorkingClosure {
    /** Neighbouring rounds are merged unless the lower has this many times the rows. */
    private static final int RATIO = 2;

    private final List<List<Table>> stored;
    private final List<RoundDelta> edges = new ArrayList<>();
    private final List<RoundDelta> paths = new ArrayList<>();
    private final TempTables tempTables;

    public WorkingClosure(List<List<Table>> stored, TempTables tempTables) {
        this.stored = stored;
        this.tempTables = tempTables;
    }

    /** A copy, whose further changes this one does not see. */
    public WorkingClosure fork() {
        WorkingClosure copy = new WorkingClosure(stored, tempTables);
        copy.edges.addAll(edges);
        copy.paths.addAll(paths);
        return copy;
    }

    private List<RoundDelta> rounds(long kind) {
        return kind == RuleClosure.DIRECT ? edges : paths;
    }

    public Facts facts(Indexes base) {
        return new Facts(base, stored, List.copyOf(edges), List.copyOf(paths));
    }

    /** Adds some facts, or else removes them. They were spooled in POS order. */
    public void push(FactSpool facts, boolean added) {
        for (long kind = RuleClosure.DIRECT; kind <= RuleClosure.PATH; kind++) {
            RowSpool spool = facts.ofKind(kind);
            if (spool.size() > 0) {
                stack(rounds(kind), added ? spool.rows() : spool.rows().withValue(0), spool.size());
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
