package dev.thence.sparql.exec.scan;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Looks up a triple pattern for each row, and copies the matches out of the index's leaves in bulk. */
public final class Seek extends PerRowOperator {
    private static final long[] @Nullable [] NO_PLACES = new long[4][];
    private static final int COUNTED_AT_ONCE = 1 << 16;

    private final Execution execution;
    private final PatternScan pattern;
    private final Operation.Mode mode;
    private final RequiredOutput required;
    private final int[] carried;

    /** For each place, an earlier one with the same variable, or -1. */
    private final int[] twins = {-1, -1, -1, -1};

    private final boolean[] copied = new boolean[4];
    private boolean hasTwins;
    private boolean copies;

    /** Whether each row gives a whole triple of the default graph, in which a triple counts once. */
    private boolean matchesOnce;

    /**
     * The one place that is copied where others are dropped, so that repeats of one term may become a weight; or -1.
     */
    private int collapsible;

    /** The scans that have the current row's further matches, of which the first is being read. */
    private final ArrayDeque<Scan> unread = new ArrayDeque<>(2);

    private boolean scanning;
    private boolean matched;
    private int capacity;

    public Seek(Execution execution, Operation.Seek seek, RequiredOutput required) {
        super(execution);
        this.execution = execution;
        this.pattern = new PatternScan(execution, seek.pattern());
        this.mode = seek.mode();
        this.required = required;
        this.carried = required.variables().numbers();
        for (int place = 1; place < 4; place++) {
            for (int earlier = 0; earlier < place; earlier++) {
                if (pattern.variables[place] != PatternScan.CONSTANT
                        && pattern.variables[place] == pattern.variables[earlier]) {
                    twins[place] = earlier;
                    hasTwins = true;
                }
            }
        }
    }

    @Override
    public void restart() {
        capacity = 0;
    }

    @Override
    public void startBatch(Batch batch) {
        scanning = false;
        pattern.use(batch);
        int wanted = 0;
        int dropped = 0;
        for (int place = 0; place < 4; place++) {
            int variable = pattern.variables[place];
            boolean open = variable != PatternScan.CONSTANT && !pattern.isAlwaysBound(place, batch.size);
            copied[place] = open && binds() && required.variables().contains(variable);
            wanted += copied[place] ? 1 : 0;
            dropped += open && !copied[place] ? 1 : 0;
            collapsible = copied[place] ? place : collapsible;
        }
        copies = wanted > 0;
        matchesOnce = wanted + dropped == 0 && pattern.isInDefaultGraph();
        collapsible = wanted == 1 && dropped > 0 && !hasTwins ? collapsible : -1;
        pattern.scan.sortWholeScansBy(collapsible < Scan.GRAPH ? Math.max(0, collapsible) : 0);
    }

    private boolean binds() {
        return mode == Operation.Mode.INNER || mode == Operation.Mode.LEFT;
    }

    @Override
    public @Nullable Batch next() {
        Batch output = null;
        while (output == null && row < input.size) {
            output = copies ? copy() : count();
        }
        return output;
    }

    /** Where nothing of the matches is read, each row needs only their number, or whether there is one. */
    private @Nullable Batch count() {
        boolean counts = required.counts() && binds() && !matchesOnce;
        int[] rows = new int[input.size];
        long[] numbers = new long[counts ? input.size : 0];
        int kept = 0;
        boolean repeats = false;
        for (; row < input.size; row++) {
            execution.meter.tick();
            long matches = pattern.open(row) ? matches(counts) : 0;
            if (mode == Operation.Mode.LEFT || (matches == 0) == (mode == Operation.Mode.ANTI)) {
                if (counts) {
                    numbers[kept] = Math.max(1, matches);
                    repeats |= matches > 1;
                }
                rows[kept++] = row;
            }
        }
        return kept == 0
                ? null
                : repeats ? input.select(rows, kept, carried).multiplied(numbers) : input.select(rows, kept, carried);
    }

    private long matches(boolean all) {
        long matches = 0;
        if (all && !hasTwins) {
            for (int more = COUNTED_AT_ONCE; more == COUNTED_AT_ONCE; matches += more) {
                more = pattern.scan.fill(NO_PLACES, 0, COUNTED_AT_ONCE);
                if (more == COUNTED_AT_ONCE) {
                    execution.meter.check();
                }
            }
            return matches;
        }
        while ((all || matches == 0) && pattern.scan.next()) {
            execution.meter.tick();
            boolean agree = true;
            for (int place = 1; hasTwins && place < 4; place++) {
                agree &= twins[place] < 0 || pattern.scan.get(place) == pattern.scan.get(twins[place]);
            }
            matches += agree ? 1 : 0;
        }
        return matches;
    }

    private @Nullable Batch copy() {
        capacity = execution.capacity(capacity, input.size);
        long[] @Nullable [] places = new long[4][];
        for (int place = 0; place < 4; place++) {
            places[place] = copied[place] || (hasTwins && pattern.variables[place] != PatternScan.CONSTANT)
                    ? new long[capacity]
                    : null;
        }
        int[] rows = new int[capacity];
        int size = 0;
        while (size < capacity && row < input.size) {
            execution.meter.tick();
            if (!scanning) {
                scanning = pattern.open(row);
                matched = false;
                unread.clear();
                if (scanning && input == execution.emptyRow) {
                    unread.addAll(pattern.scan.parts());
                } else if (scanning) {
                    unread.add(pattern.scan);
                }
            }
            int end = fill(places, size);
            scanning = end == capacity;
            end = hasTwins ? keepAgreeing(places, size, end) : end;
            matched |= end > size;
            if (!scanning && !matched && mode == Operation.Mode.LEFT) {
                for (long[] column : places) {
                    if (column != null) {
                        column[end] = Ids.NONE;
                    }
                }
                end++;
            }
            if (row > 0) {
                Arrays.fill(rows, size, end, row);
            }
            size = end;
            row += scanning ? 0 : 1;
        }
        return size == 0 ? null : output(places, rows, size);
    }

    private int fill(long[] @Nullable [] places, int from) {
        int end = from;
        while (!unread.isEmpty() && (end = unread.getFirst().fill(places, end, capacity)) < capacity) {
            unread.removeFirst();
        }
        return end;
    }

    private int keepAgreeing(long[] @Nullable [] places, int from, int to) {
        int kept = from;
        for (int at = from; at < to; at++) {
            boolean agree = true;
            for (int place = 1; place < 4; place++) {
                agree &= twins[place] < 0
                        || requireNonNull(places[place])[at] == requireNonNull(places[twins[place]])[at];
            }
            for (int place = 0; agree && place < 4; place++) {
                long[] column = places[place];
                if (column != null) {
                    column[kept] = column[at];
                }
            }
            kept += agree ? 1 : 0;
        }
        return kept;
    }

    private Batch output(long[] @Nullable [] places, int[] rows, int matches) {
        int size = matches;
        long[] runs = null;
        if (collapsible >= 0 && collapsible == pattern.scan.sortedPlace()) {
            long[] ids = requireNonNull(places[collapsible]);
            runs = new long[matches];
            size = 0;
            for (int at = 0, start = 0; at < matches; at++) {
                if (at + 1 == matches || ids[at] != ids[at + 1] || rows[at] != rows[at + 1]) {
                    ids[size] = ids[at];
                    rows[size] = rows[at];
                    runs[size++] = at + 1L - start;
                    start = at + 1;
                }
            }
            if (scanning && !required.counts() && rows[size - 1] == row) {
                unread.getFirst().skipTo(ids[size - 1] + 1);
            }
        }
        Batch output = input.select(rows, size, carried);
        for (int place = 0; place < 4; place++) {
            if (copied[place]) {
                output.columns[pattern.variables[place]] = new Column(requireNonNull(places[place]));
            }
        }
        return runs != null && size < matches && required.counts() ? output.multiplied(runs) : output;
    }
}
