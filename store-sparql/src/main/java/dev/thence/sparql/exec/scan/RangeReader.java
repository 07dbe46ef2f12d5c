package dev.thence.sparql.exec.scan;

import dev.thence.quad.ObjectIndex;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.ObjectInterval;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.expr.ValueRange;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the matches of an {@link Operation.RangeSeek}, one interval of objects at a time. */
final class RangeReader {
    private final Execution execution;
    private final PatternScan pattern;
    private final Function<Row, ValueRange> range;
    private final boolean[] copied = new boolean[4];
    private @Nullable ObjectIndex objects;

    /** It copies the variables that are wanted. */
    RangeReader(Execution execution, Operation.RangeSeek seek, VarSet wanted) {
        this.execution = execution;
        this.pattern = new PatternScan(execution, seek.pattern());
        this.range =
                ValueRange.compile(seek.conditions(), (Variable) seek.pattern().object(), execution);
        for (int place = 0; place < 4; place++) {
            copied[place] =
                    pattern.variables[place] != PatternScan.CONSTANT && wanted.contains(pattern.variables[place]);
        }
    }

    ObjectIndex objects() {
        objects = objects == null ? pattern.scan.objectsOf(pattern.ids[1]) : objects;
        return objects;
    }

    /** The intervals for the bounds that a row gives. */
    List<ObjectInterval> intervals(Row bounds) {
        return pattern.ids[1] == Ids.NONE || pattern.ids[Scan.GRAPH] == Ids.NONE
                ? List.of()
                : ObjectInterval.within(range.apply(bounds), objects(), execution.dictionary);
    }

    void open(ObjectInterval interval) {
        pattern.scan.openRange(pattern.ids[1], interval.least(), interval.most(), pattern.ids[Scan.GRAPH]);
    }

    /** Arrays with room for so many rows, for the places that are copied. */
    long[] @Nullable [] places(int capacity) {
        long[] @Nullable [] places = new long[4][];
        Arrays.setAll(places, place -> copied[place] ? new long[capacity] : null);
        return places;
    }

    /** See {@link Scan#fill}. */
    int fill(long[] @Nullable [] places, int from, int to) {
        execution.meter.tick();
        return pattern.scan.fill(places, from, to);
    }

    /** Makes the places the columns of their variables, in a batch that has not been handed on. */
    Batch bind(long[] @Nullable [] places, Batch output) {
        for (int place = 0; place < 4; place++) {
            long[] ids = places[place];
            if (ids != null) {
                output.columns[pattern.variables[place]] = new Column(ids);
            }
        }
        return output;
    }
}
