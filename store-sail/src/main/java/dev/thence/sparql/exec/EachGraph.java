package dev.thence.sparql.exec;

import dev.thence.sparql.algebra.Variable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs a subquery once for each named graph, which joins its seed. */
final class EachGraph extends Operator {
    private final Execution execution;
    private final int name;
    private final Operator inner;
    private Batch seed;
    private long[] graphs = {};
    private int next;
    private boolean running;

    EachGraph(Execution execution, Variable name, Operator inner) {
        this.execution = execution;
        this.name = name.number();
        this.inner = inner;
        this.seed = execution.emptyRow;
    }

    @Override
    void open(Batch newSeed) {
        seed = newSeed;
        next = graphs.length;
        running = false;
    }

    @Override
    void accept(Batch input) {
        Column bound = seed.resolved(name, execution);
        graphs = NamedGraphs.matching(execution, bound.ids[0], bound.value(0, execution.dictionary));
        next = 0;
    }

    @Override
    @Nullable
    Batch next() {
        Batch output = running ? inner.next() : null;
        while (output == null && next < graphs.length) {
            Batch inGraph = seed.with(name, new Column(new long[] {graphs[next++]}));
            inner.run(inGraph, inGraph);
            output = inner.next();
        }
        running = output != null;
        if (output == null) {
            return null;
        }
        long[] ids = new long[output.size];
        Arrays.fill(ids, graphs[next - 1]);
        return output.with(name, new Column(ids));
    }
}
