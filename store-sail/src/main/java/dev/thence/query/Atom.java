package dev.thence.query;

import dev.thence.store.Scan;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A triple pattern as slots, some of them constant, with the scan that matches it. */
final class Atom {
    /** Subject, predicate, object and, for a pattern in a named graph, graph. */
    final int[] slots;

    final Scan scan;

    private final Evaluation evaluation;
    private final Row row;
    private final Supplier<String> label;

    Atom(Evaluation evaluation, int[] slots, Supplier<String> label) {
        this.evaluation = evaluation;
        this.row = evaluation.row;
        this.slots = slots;
        this.label = label;
        this.scan = evaluation.newScan(slots.length > Scan.GRAPH);
    }

    /** Starts the scan. The places in the bit mask are open, and the row gives the rest. */
    Scan open(int open) {
        if (evaluation.isObserved()) {
            evaluation.observe(term(0, open), term(1, open), term(2, open), slots.length > Scan.GRAPH, term(3, open));
        }
        return scan.open(id(0, open), id(1, open), id(2, open), id(3, open));
    }

    private long id(int place, int open) {
        return place == slots.length || (open & (1 << place)) != 0 ? Scan.ANY : row.id(slots[place]);
    }

    private @Nullable Value term(int place, int open) {
        return row.term(Math.max(Row.UNBOUND, id(place, open)));
    }

    @Override
    public String toString() {
        return label.get();
    }
}
