package dev.thence.sparql.exec.scan;

import dev.thence.join.Leapfrog;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Scan;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import org.jspecify.annotations.Nullable;

/** For each input row, intersects several patterns that leave the same one variable open, with {@code Leapfrog}. */
public final class LeapfrogJoin extends PerRowOperator {
    private final Execution execution;
    private final int variable;
    private final int[] carried;
    private final PatternScan[] patterns;
    private final Leapfrog leapfrog;
    private final Cancellation cancellation;
    private boolean scanning;
    private int capacity;

    public LeapfrogJoin(Execution execution, Operation.Intersect join, RequiredOutput required) {
        super(execution);
        this.execution = execution;
        this.variable = join.variable().number();
        this.carried = required.variables().numbers();
        this.cancellation = execution.meter::tick;
        patterns = new PatternScan[join.patterns().size()];
        Scan[] scans = new Scan[patterns.length];
        int[] places = new int[patterns.length];
        for (int i = 0; i < patterns.length; i++) {
            patterns[i] = new PatternScan(execution, join.patterns().get(i));
            scans[i] = patterns[i].scan;
            while (patterns[i].variables[places[i]] != variable) {
                places[i]++;
            }
        }
        leapfrog = new Leapfrog(scans, places);
    }

    @Override
    public void restart() {
        capacity = 0;
    }

    @Override
    public void startBatch(Batch batch) {
        scanning = false;
        for (PatternScan pattern : patterns) {
            pattern.use(batch);
        }
    }

    @Override
    public @Nullable Batch next() {
        if (row == input.size) {
            return null;
        }
        capacity = execution.capacity(capacity, input.size);
        long[] ids = new long[capacity];
        int[] rows = new int[capacity];
        int size = 0;
        while (size < capacity && row < input.size) {
            ids[size] = scanning || start() ? leapfrog.next(cancellation) : Ids.NONE;
            scanning = ids[size] != Ids.NONE;
            if (scanning) {
                rows[size++] = row;
            } else {
                row++;
            }
        }
        if (size == 0) {
            return null;
        }
        Batch output = input.select(rows, size, carried);
        output.columns[variable] = new Column(ids);
        return output;
    }

    private boolean start() {
        leapfrog.restart();
        for (PatternScan pattern : patterns) {
            if (!pattern.open(row)) {
                return false;
            }
        }
        return true;
    }
}
