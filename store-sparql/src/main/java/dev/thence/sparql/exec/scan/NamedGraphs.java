package dev.thence.sparql.exec.scan;

import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.ExpandingJoin;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongIterators;
import java.util.Collections;
import java.util.PrimitiveIterator;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Joins with the names of the dataset's graphs. */
public final class NamedGraphs extends ExpandingJoin {
    private final GraphSource source;
    private PrimitiveIterator.OfLong graphs = LongIterators.EMPTY_ITERATOR;

    public NamedGraphs(Execution execution, Term name, RequiredOutput required) {
        super(execution, Collections.singletonList(name), required);
        this.source = execution.dataset.source(name);
    }

    /** The graphs that a term names, which is all of them if it is unbound. */
    public static PrimitiveIterator.OfLong matching(
            Execution execution, GraphSource source, long id, @Nullable Value term) {
        source.observe(null, null, null, term);
        return id == Ids.NONE
                ? execution.dataset.namedGraphs()
                : id != Row.NO_ID && execution.dataset.isNamedGraph(id)
                        ? LongIterators.singleton(id)
                        : LongIterators.EMPTY_ITERATOR;
    }

    @Override
    public void start() {
        // A pseudo-graph always exists.
        graphs = source.content().merged()
                ? LongIterators.singleton(known.ids[0])
                : matching(execution, source, known.ids[0], term(0));
    }

    @Override
    public boolean advance() {
        boolean more = graphs.hasNext();
        repeat(0, 0);
        match.ids[0] = more ? graphs.nextLong() : Ids.NONE;
        return more;
    }
}
