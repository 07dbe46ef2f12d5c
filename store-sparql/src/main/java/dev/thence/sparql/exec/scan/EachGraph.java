package dev.thence.sparql.exec.scan;

import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import it.unimi.dsi.fastutil.longs.LongIterators;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/** Runs a subquery once for each named graph, which joins its seed. */
public final class EachGraph extends Operator {
    private final Execution execution;
    private final int name;
    private final GraphSource source;
    private final Operator inner;
    private Batch seed;
    private PrimitiveIterator.OfLong graphs = LongIterators.EMPTY_ITERATOR;
    private long graph;
    private boolean running;

    public EachGraph(Execution execution, Variable name, Operator inner) {
        this.execution = execution;
        this.name = name.number();
        this.source = execution.dataset.source(name);
        this.inner = inner;
        this.seed = execution.emptyRow;
    }

    @Override
    public void open(Batch newSeed) {
        seed = newSeed;
        graphs = LongIterators.EMPTY_ITERATOR;
        running = false;
    }

    @Override
    public void accept(Batch input) {
        Column bound = seed.resolved(name, execution);
        graphs = NamedGraphs.matching(execution, source, bound.ids[0], bound.value(0, execution.dictionary));
    }

    @Override
    public @Nullable Batch next() {
        Batch output = running ? inner.next() : null;
        while (output == null && graphs.hasNext()) {
            graph = graphs.nextLong();
            Batch inGraph = seed.with(name, new Column(new long[] {graph}));
            inner.run(inGraph, inGraph);
            output = inner.next();
        }
        running = output != null;
        if (output == null) {
            return null;
        }
        long[] ids = new long[output.size];
        Arrays.fill(ids, graph);
        return output.with(name, new Column(ids));
    }
}
