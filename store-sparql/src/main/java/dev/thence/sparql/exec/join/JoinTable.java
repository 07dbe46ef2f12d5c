package dev.thence.sparql.exec.join;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import dev.thence.join.IdSet;
import dev.thence.join.KeyTable;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchBuilder;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.KeyNumbering;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one side of a join, by key. It keeps no more than the join needs: the rows, or only how often each key
 * occurs, or only a set of the keys, which for many is a bit set.
 */
public final class JoinTable {
    /** What is joined, and how. The names are those of {@link Operation.HashJoin}. */
    public static final class Shape {
        final Operation.Mode mode;
        final int[] keys;
        final int[] loose;
        final VarSet overlap;

        /** The variables that are kept of each row. */
        final int[] payload;

        /** Whether it matters only that a key occurs, and not how often. */
        final boolean presence;

        /** The variables of the output. */
        final int[] carried;

        public Shape(
                Operation.Mode mode,
                VarSet keys,
                VarSet loose,
                VarSet overlap,
                VarSet built,
                boolean unique,
                RequiredOutput required) {
            boolean pairs = mode == Operation.Mode.INNER || mode == Operation.Mode.LEFT;
            this.mode = mode;
            this.keys = keys.numbers();
            this.loose = loose.numbers();
            this.overlap = overlap;
            this.payload =
                    (pairs ? built.intersect(required.variables()).minus(keys).union(loose) : loose).numbers();
            this.presence = !pairs || !required.counts() || unique;
            this.carried = required.variables().numbers();
        }
    }

    private final Execution execution;
    private final Shape shape;

    /**
     * With no key that is always bound, the first of the other shared variables is one, and an unbound term matches
     * any.
     */
    private final boolean wild;

    private final KeyNumbering keys;
    private final @Nullable IdSet set;
    /** Holds the rows for as long as they all suit it. */
    private @Nullable DirectTable direct;

    private final BatchBuilder builder;
    private final IntArrayList keyOfRow = new IntArrayList(0);
    private long[] totals = {};
    private boolean repeats;
    private long added;
    private boolean empty = true;
    private Batch rows;

    /** The rows of key k are {@code order[starts[k]]} up to {@code order[starts[k + 1]]}. */
    private int[] starts = {};

    private int[] order = {};

    public JoinTable(Execution execution, Shape shape, double expected) {
        this.execution = execution;
        this.shape = shape;
        this.wild = shape.keys.length == 0 && shape.loose.length > 0;
        this.set = shape.payload.length == 0 && shape.keys.length == 1 && shape.presence
                ? new IdSet(execution.dictionary.end())
                : null;
        this.direct = DirectTable.suits(execution, shape, expected) ? new DirectTable(execution, shape) : null;
        this.keys = new KeyNumbering(
                execution,
                wild ? new int[] {shape.loose[0]} : shape.keys,
                set == null && direct == null ? expected : 0);
        this.builder = new BatchBuilder(execution.width, shape.payload);
        this.rows = execution.emptyRow;
    }

    boolean isEmpty() {
        return empty;
    }

    public long bytes() {
        return keys.bytes()
                + (direct == null ? 0 : direct.bytes())
                + (set == null ? 0 : set.bytes())
                + 8L * totals.length
                + builder.bytes()
                + 14L * keyOfRow.size();
    }

    public void add(Batch batch) {
        empty = false;
        int kept = direct == null ? 0 : direct.add(batch);
        if (kept < batch.size) {
            hashAll();
            int[] variables = Ints.concat(shape.keys, shape.payload);
            hash(kept == 0 ? batch : batch.select(Batch.range(kept, batch.size - kept), batch.size - kept, variables));
        }
    }

    private void hashAll() {
        if (direct != null) {
            direct.forEachBatch(this::hash);
            direct = null;
        }
    }

    private void hash(Batch batch) {
        if (set != null) {
            long[] ids = keys.ids(batch, true)[0];
            for (int row = 0; row < batch.size; row++) {
                set.add(ids[row]);
            }
            return;
        }
        int[] numbers = keys.add(batch);
        if (shape.payload.length > 0) {
            keyOfRow.addElements(keyOfRow.size(), numbers);
            builder.add(batch);
            return;
        }
        added += batch.size;
        repeats |= batch.weights != null || added > keys.size();
        totals = LongArrays.grow(totals, keys.size());
        for (int row = 0; row < batch.size; row++) {
            totals[numbers[row]] = Batch.plus(totals[numbers[row]], batch.weight(row));
        }
    }

    /** Ends the adding, and puts each key's rows together by a counting sort. */
    public JoinTable seal() {
        if (shape.payload.length > 0) {
            rows = builder.build();
            for (int variable : shape.loose) {
                rows = rows.with(variable, rows.resolved(variable, execution));
            }
            int[] numbers = keyOfRow.elements();
            starts = new int[keys.size() + 1];
            order = new int[rows.size];
            for (int row = 0; row < rows.size; row++) {
                starts[numbers[row]]++;
            }
            for (int key = 1; key < starts.length; key++) {
                starts[key] += starts[key - 1];
            }
            for (int row = rows.size - 1; row >= 0; row--) {
                order[--starts[numbers[row]]] = row;
            }
        }
        return this;
    }

    public Supplier<@Nullable Batch> probe(Batch input) {
        if (direct != null) {
            return once(direct.join(input));
        }
        return shape.payload.length > 0 ? new Probe(input, new boolean[input.size], true) : once(filter(input));
    }

    private static Supplier<@Nullable Batch> once(@Nullable Batch batch) {
        @Nullable Batch[] output = {batch};
        return () -> {
            Batch first = output[0];
            output[0] = null;
            return first;
        };
    }

    /**
     * As the other {@code filter} with nothing matched before and no part to come, in loops with no branches to
     * mispredict.
     */
    private @Nullable Batch filter(Batch input) {
        if (shape.presence && shape.mode == Operation.Mode.LEFT) {
            return input;
        }
        int[] kept = new int[input.size];
        if (set != null) {
            int size = set.select(keys.ids(input, false)[0], input.size, shape.mode != Operation.Mode.ANTI, kept);
            return size == 0 ? null : input.select(kept, size, shape.carried);
        }
        int[] numbers = keys.find(input);
        int ifAbsent = shape.mode == Operation.Mode.LEFT || shape.mode == Operation.Mode.ANTI ? 1 : 0;
        int ifPresent = shape.mode == Operation.Mode.ANTI ? 0 : 1;
        int size = 0;
        for (int row = 0; row < input.size; row++) {
            kept[size] = row;
            size += ifPresent + (numbers[row] >>> 31) * (ifAbsent - ifPresent);
        }
        if (size == 0 || shape.presence || !repeats) {
            return size == 0 ? null : input.select(kept, size, shape.carried);
        }
        long[] factors = new long[size];
        for (int i = 0; i < size; i++) {
            factors[i] = numbers[kept[i]] == KeyTable.ABSENT ? 1 : totals[numbers[kept[i]]];
        }
        return input.select(kept, size, shape.carried).multiplied(factors);
    }

    /** * Joins a batch with one part of a side that is too large for a table. {@code matched} says which rows
     * have found a match in the parts so far, and rows with none are given only with the last part.
     */
    Supplier<@Nullable Batch> probe(Batch input, boolean[] matched, boolean last) {
        if (direct != null) {
            hashAll();
            seal();
        }
        return shape.payload.length > 0 ? new Probe(input, matched, last) : once(filter(input, matched, last));
    }

    private @Nullable Batch filter(Batch input, boolean[] matched, boolean last) {
        long[] ids = set == null ? null : keys.ids(input, false)[0];
        int[] numbers = set == null ? keys.find(input) : null;
        long[] factors = shape.presence ? null : new long[input.size];
        int[] kept = new int[input.size];
        int size = 0;
        boolean keepsMatches = shape.mode != Operation.Mode.ANTI;
        boolean keepsOthers = last && (shape.mode == Operation.Mode.LEFT || shape.mode == Operation.Mode.ANTI);
        for (int row = 0; row < input.size; row++) {
            boolean found = numbers != null
                    ? numbers[row] != KeyTable.ABSENT
                    : requireNonNull(set).contains(requireNonNull(ids)[row]);
            if (found ? keepsMatches && !(shape.presence && matched[row]) : keepsOthers && !matched[row]) {
                if (factors != null) {
                    factors[size] = found ? totals[requireNonNull(numbers)[row]] : 1;
                }
                kept[size++] = row;
            }
            matched[row] |= found;
        }
        return size == 0
                ? null
                : factors == null
                        ? input.select(kept, size, shape.carried)
                        : input.select(kept, size, shape.carried).multiplied(factors);
    }

    /** Walks the rows that have each input row's key. */
    private final class Probe implements Supplier<@Nullable Batch> {
        private final Batch input;
        private final boolean[] matched;
        private final boolean last;
        private final int[] numbers;
        private final Column[] loose = new Column[shape.loose.length];
        private final boolean pairs = shape.mode == Operation.Mode.INNER || shape.mode == Operation.Mode.LEFT;
        private int capacity;
        private int row;
        private int at = -1;
        private int end;
        private boolean wildsAhead;

        Probe(Batch input, boolean[] matched, boolean last) {
            this.input = input;
            this.matched = matched;
            this.last = last;
            this.numbers = keys.find(input);
            Arrays.setAll(loose, i -> input.resolved(shape.loose[i], execution));
        }

        @Override
        public @Nullable Batch get() {
            if (row == input.size) {
                return null;
            }
            capacity = execution.capacity(capacity, input.size);
            int[] left = new int[capacity];
            int[] right = new int[capacity];
            int size = 0;
            if (pairs
                    && loose.length == 0
                    && last
                    && order.length == keys.size()
                    && shape.mode == Operation.Mode.INNER) {
                // Each key has one row, whose number is the key's.
                for (; size < capacity && row < input.size; row++) {
                    left[size] = row;
                    right[size] = numbers[row];
                    size += ~numbers[row] >>> 31;
                }
            }
            while (size < capacity && row < input.size) {
                if (at < 0) {
                    start();
                }
                for (; at < end && size < capacity && (pairs || !matched[row]); at++) {
                    if (loose.length == 0 || agrees(order[at])) {
                        matched[row] = true;
                        left[size] = row;
                        right[size] = order[at];
                        size += shape.mode == Operation.Mode.ANTI ? 0 : 1;
                    }
                }
                if (size == capacity) {
                    break;
                }
                if (wildsAhead) {
                    wildsAhead = false;
                    walk(keys.unbound());
                    continue;
                }
                if (last && !matched[row] && (shape.mode == Operation.Mode.LEFT || shape.mode == Operation.Mode.ANTI)) {
                    left[size] = row;
                    right[size++] = -1;
                }
                row++;
                at = -1;
            }
            return size == 0
                    ? null
                    : pairs
                            ? input.join(left, rows, right, size, shape.carried)
                            : input.select(left, size, shape.carried);
        }

        private void start() {
            wildsAhead = wild && loose[0].ids[row] != Ids.NONE;
            if (wild && !wildsAhead) {
                at = 0;
                end = order.length;
            } else {
                walk(numbers[row]);
            }
        }

        private void walk(int key) {
            at = key == KeyTable.ABSENT ? 0 : starts[key];
            end = key == KeyTable.ABSENT ? 0 : starts[key + 1];
        }

        private boolean agrees(int other) {
            execution.meter.tick();
            boolean overlaps = shape.overlap.isEmpty();
            for (int i = 0; i < loose.length; i++) {
                Column theirs = rows.column(shape.loose[i]);
                if (loose[i].ids[row] != Ids.NONE && theirs.ids[other] != Ids.NONE) {
                    if (!loose[i].sameTerm(row, theirs, other)) {
                        return false;
                    }
                    overlaps = overlaps || shape.overlap.contains(shape.loose[i]);
                }
            }
            return overlaps;
        }
    }
}
