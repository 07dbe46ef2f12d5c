package dev.thence.sparql.exec.path;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.ExpandingJoin;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.scan.NamedGraphs;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongIterators;
import java.util.Arrays;
import java.util.PrimitiveIterator;

/** Joins with a path that has {@code *}, {@code +} or {@code ?} outermost, by walking from whichever end is known. */
public final class PathJoin extends ExpandingJoin {
    private static final int SUBJECT = 0;
    private static final int OBJECT = 1;
    private static final int GRAPH = 2;

    private final Pattern.Path path;
    private final GraphSource source;
    private final PathWalk[] walks;
    private final boolean mayBeEmpty;

    /** The end that the walk starts from. */
    private int from;

    private PrimitiveIterator.OfLong graphs = LongIterators.EMPTY_ITERATOR;
    private NodeList starts;
    private int nextStart;
    private NodeList reached;
    private int nextReached;

    /** What {@link #reached} is for. It is kept, as the next row often has the same start. */
    private final long[] walked = {Ids.NONE, Ids.NONE, Ids.NONE};

    public PathJoin(Execution execution, Pattern.Path path, RequiredOutput required) {
        super(execution, Arrays.asList(path.subject(), path.object(), path.graph()), required);
        this.path = path;
        this.mayBeEmpty = path.path().mayBeEmpty();
        this.source = execution.dataset.source(path.graph());
        this.walks = new PathWalk[] {
            new PathWalk(execution, path.path(), source, true), new PathWalk(execution, path.path(), source, false)
        };
        this.starts = new NodeList(execution);
        this.reached = starts;
    }

    @Override
    public void start() {
        from = path.subject() instanceof Constant
                        || (!(path.object() instanceof Constant)
                                && (known.ids[SUBJECT] != Ids.NONE || known.ids[OBJECT] == Ids.NONE))
                ? SUBJECT
                : OBJECT;
        graphs = graphs();
        nextStart = starts.size();
        nextReached = reached.size();
    }

    private PrimitiveIterator.OfLong graphs() {
        if (source.content().merged()) {
            return LongIterators.singleton(Scan.ANY);
        }
        // The path of no steps joins a constant to itself in every graph. Otherwise only a graph that has the start can
        // match.
        boolean everywhere = mayBeEmpty && (from == SUBJECT ? path.subject() : path.object()) instanceof Constant;
        if (known.ids[GRAPH] != Ids.NONE || known.ids[from] == Ids.NONE || everywhere) {
            return NamedGraphs.matching(execution, source, known.ids[GRAPH], term(GRAPH));
        }
        if (known.ids[from] == Row.NO_ID) {
            observeStart();
            return LongIterators.EMPTY_ITERATOR;
        }
        return walks[from].graphsWith(known.ids[from]).iterator();
    }

    private void observeStart() {
        source.observe(term(from), null, null, term(GRAPH));
        source.observe(null, null, term(from), term(GRAPH));
    }

    @Override
    public boolean advance() {
        int to = 1 - from;
        while (nextReached == reached.size()) {
            if (nextStart < starts.size()) {
                walk(starts.get(nextStart++));
                if (known.ids[to] != Ids.NONE || path.subject().equals(path.object())) {
                    nextReached = reached.size();
                    match.ids[to] = known.ids[to] != Ids.NONE ? known.ids[to] : match.ids[from];
                    if (match.ids[to] != Row.NO_ID && reached.contains(match.ids[to])) {
                        return true;
                    }
                }
            } else if (!graphs.hasNext()) {
                return false;
            } else if (enter(graphs.nextLong())) {
                return true;
            }
        }
        match.ids[to] = reached.get(nextReached++);
        return true;
    }

    /** Lists the starts in a graph. True if the only match is a constant that the store lacks, with itself. */
    private boolean enter(long graph) {
        execution.meter.tick();
        repeat(GRAPH, GRAPH);
        match.ids[GRAPH] = graph == Scan.ANY ? known.ids[GRAPH] : graph;
        walks[from].enter(graph);
        starts.release();
        starts = new NodeList(execution);
        nextStart = 0;
        long start = known.ids[from];
        boolean constant = (from == SUBJECT ? path.subject() : path.object()) instanceof Constant;
        if (start == Row.NO_ID) {
            observeStart();
            repeat(SUBJECT, from);
            repeat(OBJECT, from);
            return mayBeEmpty && constant;
        }
        if (start == Ids.NONE) {
            walks[from].starts(starts);
        } else if (constant || !mayBeEmpty || walks[from].isNode(start)) {
            // Between two variables, a path of no steps leads only from the graph's own nodes, whatever has bound them.
            starts.accept(start);
        }
        return false;
    }

    private void walk(long start) {
        if (walked[0] != start || walked[1] != from || walked[2] != match.ids[GRAPH]) {
            reached.release();
            reached = new NodeList(execution);
            walks[from].follow(start, reached);
            walked[0] = start;
            walked[1] = from;
            walked[2] = match.ids[GRAPH];
        }
        match.ids[from] = start;
        nextReached = 0;
    }
}
