package dev.thence.sparql.exec.scan;

import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.data.ObjectInterval;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchRow;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Joins each row with the matches of a pattern whose objects are within the bounds that the row gives. */
public final class RangeSeek extends PerRowOperator {
    private final Execution execution;
    private final RangeReader reader;
    private final BatchRow cursor;
    private final int[] carried;

    /** The current row's further intervals. It is null between rows. */
    private @Nullable Iterator<ObjectInterval> intervals;

    private boolean scanning;
    private int capacity;

    public RangeSeek(Execution execution, Operation.RangeSeek seek, RequiredOutput required) {
        super(execution);
        this.execution = execution;
        this.reader = new RangeReader(execution, seek, required.variables());
        this.cursor = new BatchRow(execution, VarSet.EMPTY);
        this.carried = required.variables().numbers();
    }

    @Override
    public void restart() {
        capacity = 0;
    }

    @Override
    public void startBatch(Batch batch) {
        intervals = null;
        scanning = false;
    }

    @Override
    public @Nullable Batch next() {
        if (row == input.size) {
            return null;
        }
        capacity = execution.capacity(capacity, input.size);
        long[] @Nullable [] places = reader.places(capacity);
        int[] rows = new int[capacity];
        int size = 0;
        while (size < capacity && row < input.size) {
            intervals =
                    intervals == null ? reader.intervals(cursor.at(input, row)).iterator() : intervals;
            if (scanning) {
                int end = reader.fill(places, size, capacity);
                Arrays.fill(rows, size, end, row);
                size = end;
                scanning = end == capacity;
            } else if (intervals.hasNext()) {
                reader.open(intervals.next());
                scanning = true;
            } else {
                execution.meter.tick();
                intervals = null;
                row++;
            }
        }
        return size == 0 ? null : reader.bind(places, input.select(rows, size, carried));
    }
}
