package dev.thence.sparql.exec;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import java.util.Arrays;

/** Joins with a path that has {@code *}, {@code +} or {@code ?} outermost, by walking from whichever end is known. */
final class PathJoin extends Expansion {
    private static final int SUBJECT = 0;
    private static final int OBJECT = 1;
    private static final int GRAPH = 2;

    private final Pattern.Path path;
    private final PathWalk[] walks;
    private final boolean mayBeEmpty;

    /** The end that the walk starts from. */
    private int from;

    private long[] graphs = {};
    private int nextGraph;
    private NodeList starts;
    private int nextStart;
    private NodeList reached;
    private int nextReached;

    /** What {@link #reached} is for. It is kept, as the next row often has the same start. */
    private final long[] walked = {Ids.NONE, Ids.NONE, Ids.NONE};

    PathJoin(Execution execution, Pattern.Path path, Demand demand) {
        super(execution, Arrays.asList(path.subject(), path.object(), path.graph()), demand);
        this.path = path;
        this.mayBeEmpty = path.path().mayBeEmpty();
        this.walks = new PathWalk[] {
            new PathWalk(execution, path.path(), path.graph() != null, true),
            new PathWalk(execution, path.path(), path.graph() != null, false)
        };
        this.starts = new NodeList(execution);
        this.reached = starts;
    }

    @Override
    void start() {
        from = path.subject() instanceof Constant
                        || (!(path.object() instanceof Constant)
                                && (known.ids[SUBJECT] != Ids.NONE || known.ids[OBJECT] == Ids.NONE))
                ? SUBJECT
                : OBJECT;
        graphs = path.graph() == null
                ? new long[] {Scan.ANY}
                : NamedGraphs.matching(execution, known.ids[GRAPH], term(GRAPH));
        nextGraph = 0;
        nextStart = starts.size();
        nextReached = reached.size();
    }

    @Override
    boolean advance() {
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
            } else if (nextGraph == graphs.length) {
                return false;
            } else if (enter(graphs[nextGraph++])) {
                return true;
            }
        }
        match.ids[to] = reached.get(nextReached++);
        return true;
    }

    /** Lists the starts in a graph. True if the only match is a constant that the store lacks, with itself. */
    private boolean enter(long graph) {
        match.ids[GRAPH] = path.graph() == null ? Ids.NONE : graph;
        walks[from].enter(graph);
        starts.release();
        starts = new NodeList(execution);
        nextStart = 0;
        long start = known.ids[from];
        boolean constant = (from == SUBJECT ? path.subject() : path.object()) instanceof Constant;
        if (start == Row.NO_ID) {
            execution.dataset.observe(term(from), null, null, path.graph() != null, term(GRAPH));
            execution.dataset.observe(null, null, term(from), path.graph() != null, term(GRAPH));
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
