package dev.thence.query;

import java.util.List;

/**
 * A node of a running query. {@link #open} starts it on the row as it stands. Each {@link #next} then extends that row
 * with one more of the operator's solutions that is compatible with it, and the last leaves the row as it was. So a
 * join is just a nested loop, and bindings flow down into the index scans.
 *
 * <p>A caller that binds more must undo that before it calls {@code next} again. One that stops early undoes to a mark
 * taken before {@code open}.
 */
abstract class Operator {
    final Row row;
    final Budget.Meter meter;

    private final String name;
    private final List<Operator> inputs;
    private long solutions;

    Operator(Evaluation evaluation, String name, Operator... inputs) {
        this.row = evaluation.row;
        this.meter = evaluation.meter;
        this.name = name;
        this.inputs = List.of(inputs);
    }

    abstract void open();

    abstract boolean advance();

    final boolean next() {
        meter.tick();
        boolean found = advance();
        solutions += found ? 1 : 0;
        return found;
    }

    /** Whether there is any solution. Leaves the row as it is. */
    final boolean matches() {
        int mark = row.mark();
        open();
        boolean found = next();
        row.undo(mark);
        return found;
    }

    /** Writes the plan, with the rows that each part has given so far. */
    void describe(StringBuilder out, String indent) {
        out.append(indent).append(name).append("  [rows ").append(solutions).append("]\n");
        inputs.forEach(input -> input.describe(out, indent + "  "));
    }
}
