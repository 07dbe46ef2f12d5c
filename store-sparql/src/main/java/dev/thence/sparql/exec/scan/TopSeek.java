package dev.thence.sparql.exec.scan;

import com.google.common.math.LongMath;
import dev.thence.sparql.data.ObjectInterval;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BuiltOperator;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Gives a plan the matches of a pattern from one end of the order of their objects, until it has given enough rows. Each
 * interval of objects is in order only within itself, so each gives that many rows, and the sort that follows picks the first.
 *
 * <p>An index is only read upwards. So an interval is read in <i>windows</i>, which start at the wanted end and grow fourfold.
 * Once a window has been read, no row is left that comes before its rows or ties with them.
 */
public final class TopSeek extends Operator {
    /** Some of an interval's ids. If they all have one value, any of their rows is as good as another. */
    private record Window(ObjectInterval ids, boolean hasOneValue) {}

    private final Execution execution;
    private final Operation.TopSeek top;
    private final RangeReader reader;
    private final Operator inner;
    private final Deque<ObjectInterval> intervals = new ArrayDeque<>();
    private final Deque<Window> windows = new ArrayDeque<>();

    /** What is left of the current interval beyond those windows. */
    private @Nullable ObjectInterval rest;

    private @Nullable Window reading;
    private boolean running;
    private long windowRows;
    private int capacity;

    /** The rows that the current interval has given. */
    private long given;

    public TopSeek(Execution execution, Operation.TopSeek top, BuiltOperator inner) {
        this.execution = execution;
        this.top = top;
        this.reader = new RangeReader(execution, top.range(), inner.input().variables());
        this.inner = inner.operator();
    }

    @Override
    public void open(Batch seed) {
        intervals.clear();
        endInterval();
        running = false;
    }

    @Override
    public void accept(Batch input) {
        intervals.addAll(reader.intervals(Row.EMPTY));
    }

    @Override
    public @Nullable Batch next() {
        Batch output = running ? inner.next() : null;
        while (output == null && feed()) {
            output = inner.next();
        }
        running = output != null;
        for (int row = 0; output != null && row < output.size; row++) {
            given = LongMath.saturatedAdd(given, output.weight(row));
        }
        return output;
    }

    /** Runs the plan on the next matches, and says whether there were any. */
    private boolean feed() {
        while (true) {
            if (given >= top.wanted() && (reading == null || (reading.hasOneValue && !top.allTies()))) {
                endInterval();
            }
            if (reading == null && !openWindow()) {
                return false;
            }
            capacity = execution.capacity(capacity, 1);
            long[] @Nullable [] places = reader.places(capacity);
            int size = reader.fill(places, 0, capacity);
            reading = size < capacity ? null : reading;
            if (size > 0) {
                inner.run(execution.emptyRow, reader.bind(places, new Batch(size, new Column[execution.width], null)));
                return true;
            }
        }
    }

    private void endInterval() {
        windows.clear();
        rest = null;
        reading = null;
    }

    private boolean openWindow() {
        if (windows.isEmpty() && rest == null) {
            rest = intervals.poll();
            windowRows = top.wanted();
            capacity = 0;
            given = 0;
        }
        if (windows.isEmpty() && rest != null) {
            cutWindows(rest);
        }
        reading = windows.poll();
        if (reading != null) {
            reader.open(reading.ids);
        }
        return reading != null;
    }

    /** Takes a window off an interval, and then one for the value at its far end, which may have any number of rows. */
    private void cutWindows(ObjectInterval interval) {
        long least = interval.least();
        long most = interval.most();
        long pivot = Ids.isValue(least) ? reader.objects().inward(least, most, windowRows, top.descending()) : Ids.NONE;
        windowRows = LongMath.saturatedMultiply(Math.max(1, windowRows), 4);
        if (pivot == Ids.NONE) {
            windows.add(new Window(interval, least == most));
            rest = null;
            return;
        }
        ValueForm form = ValueForm.of(pivot);
        long from = Math.max(least, form.firstThat(id -> OrderKey.compare(id, pivot) >= 0, pivot));
        long to = Math.min(most, form.firstThat(id -> OrderKey.compare(id, pivot) > 0, pivot) - 1);
        ObjectInterval lower = from > least ? new ObjectInterval(least, from - 1) : null;
        ObjectInterval higher = to < most ? new ObjectInterval(to + 1, most) : null;
        ObjectInterval nearer = top.descending() ? higher : lower;
        if (nearer != null) {
            windows.add(new Window(nearer, false));
        }
        windows.add(new Window(new ObjectInterval(from, to), true));
        rest = top.descending() ? lower : higher;
    }
}
