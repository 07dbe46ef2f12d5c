package dev.thence.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Joins the row with an input that must not see it, such as a subquery with a limit. The input runs once, in slots of
 * its own, and its solutions are kept and indexed by the slots that both sides are sure to bind.
 */
final class HashJoin extends Operator {
    private final Operator input;
    private final int[] inner;
    private final int[] outer;
    private final int[] outerKey;
    private final int graphSlot;
    private final Tuples keys;
    private final LongArrayList solutions = new LongArrayList();
    /** For each key its first and last solution, and for each solution the next with its key, or -1. */
    private final IntArrayList first = new IntArrayList();

    private final IntArrayList last = new IntArrayList();
    private final IntArrayList chain = new IntArrayList();
    private long builtFor = -1;
    private int candidate;
    private int mark;

    /** The first {@code keyLength} slots are the key. The input runs again if the active graph's slot changes. */
    HashJoin(Evaluation evaluation, Operator input, int[] inner, int[] outer, int keyLength, int graphSlot) {
        super(evaluation, "Hash join", input);
        this.input = input;
        this.inner = inner;
        this.outer = outer;
        this.outerKey = Arrays.copyOf(outer, keyLength);
        this.keys = new Tuples(evaluation, Arrays.copyOf(inner, keyLength));
        this.graphSlot = graphSlot;
    }

    @Override
    void open() {
        long graph = graphSlot == Scope.DEFAULT_GRAPH ? 0 : row.id(graphSlot);
        if (graph != builtFor) {
            build();
            builtFor = graph;
        }
        mark = row.mark();
        int key = keys.find(outerKey);
        candidate = key < 0 ? -1 : first.getInt(key);
    }

    private void build() {
        long bytes = 2 * (12 + 8L * inner.length);
        meter.hold(-bytes * chain.size());
        keys.clear();
        solutions.clear();
        List.of(first, last, chain).forEach(IntArrayList::clear);
        for (input.open(); input.next(); chain.add(-1)) {
            meter.hold(bytes);
            for (int slot : inner) {
                solutions.add(row.id(slot));
            }
            int key = keys.add();
            if (key == first.size()) {
                first.add(chain.size());
                last.add(chain.size());
            } else {
                chain.set(last.set(key, chain.size()), chain.size());
            }
        }
    }

    @Override
    boolean advance() {
        for (row.undo(mark); candidate >= 0; row.undo(mark)) {
            meter.tick();
            int at = candidate * inner.length;
            candidate = chain.getInt(candidate);
            int agreed = 0;
            while (agreed < outer.length && row.unify(outer[agreed], solutions.getLong(at + agreed))) {
                agreed++;
            }
            if (agreed == outer.length) {
                return true;
            }
        }
        return false;
    }
}
