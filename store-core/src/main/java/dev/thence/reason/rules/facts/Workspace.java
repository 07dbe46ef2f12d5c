package dev.thence.reason.rules.facts;

import dev.thence.quad.Closure;
import dev.thence.quad.Indexes;
import dev.thence.quad.Order;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Merge;
import dev.thence.storage.Table;
import dev.thence.storage.sort.Spool;
import java.util.ArrayList;
import java.util.List;

/** A closure while a commit changes it: the stored tables, with the rounds so far on top. */
public final class Workspace {
    /** Neighbouring rounds are merged unless the lower has this many times the rows. */
    private static final int RATIO = 2;

    private final List<List<Table>> stored;
    private final List<Round> edges = new ArrayList<>();
    private final List<Round> paths = new ArrayList<>();
    private final Room room;

    public Workspace(List<List<Table>> stored, Room room) {
        this.stored = stored;
        this.room = room;
    }

    /** A copy, whose further changes this one does not see. */
    public Workspace fork() {
        Workspace copy = new Workspace(stored, room);
        copy.edges.addAll(edges);
        copy.paths.addAll(paths);
        return copy;
    }

    private List<Round> rounds(long kind) {
        return kind == Closure.EDGE ? edges : paths;
    }

    public Facts facts(Indexes base) {
        return new Facts(base, stored, List.copyOf(edges), List.copyOf(paths));
    }

    /** Adds some facts, or else removes them. They were spooled in POS order. */
    public void push(FactSpool facts, boolean added) {
        for (long kind = Closure.EDGE; kind <= Closure.PATH; kind++) {
            Spool spool = facts.ofKind(kind);
            if (spool.size() > 0) {
                stack(rounds(kind), added ? spool.rows() : spool.rows().withValue(0), spool.size());
            }
        }
    }

    private void stack(List<Round> stack, BatchedRows newest, long size) {
        List<BatchedRows> streams = new ArrayList<>(List.of(newest));
        long rows = size;
        while (!stack.isEmpty() && stack.get(stack.size() - 1).size() <= RATIO * rows) {
            Round top = stack.remove(stack.size() - 1);
            streams.add(0, top.rows());
            rows += top.size();
        }
        stack.add(new Round(merged(streams), rows, room));
    }

    private static BatchedRows merged(List<BatchedRows> streams) {
        return streams.size() == 1 ? streams.get(0) : new Merge(streams, Merge.NEWEST, false);
    }

    /** At least the number of facts that have changed. */
    public long size() {
        return edges.stream().mapToLong(Round::size).sum()
                + paths.stream().mapToLong(Round::size).sum();
    }

    /** The rows that belong on top of a stored table, in streams of which the later hides the earlier. */
    public List<BatchedRows> changes(long kind, Order order) {
        List<BatchedRows> streams = rounds(kind).stream().map(Round::rows).toList();
        return order == Order.POSG || streams.isEmpty()
                ? streams
                : List.of(Round.sort(merged(streams), order, room.scratch()));
    }
}
