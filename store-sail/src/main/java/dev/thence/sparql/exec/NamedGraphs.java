package dev.thence.sparql.exec;

import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import java.util.Collections;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Joins with the names of the dataset's graphs. */
final class NamedGraphs extends Expansion {
    private long[] graphs = {};
    private int next;

    NamedGraphs(Execution execution, Term name, Demand demand) {
        super(execution, Collections.singletonList(name), demand);
    }

    /** The graphs that a term names, which is all of them if it is unbound. */
    static long[] matching(Execution execution, long id, @Nullable Value term) {
        execution.dataset.observe(null, null, null, true, term);
        return id == Ids.NONE
                ? execution.dataset.namedGraphs()
                : id != Row.NO_ID && execution.dataset.isNamedGraph(id) ? new long[] {id} : new long[0];
    }

    @Override
    void start() {
        graphs = matching(execution, known.ids[0], term(0));
        next = 0;
    }

    @Override
    boolean advance() {
        match.ids[0] = next < graphs.length ? graphs[next] : Ids.NONE;
        return next++ < graphs.length;
    }
}
