package dev.thence.sparql.exec.path;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Execution;
import it.unimi.dsi.fastutil.booleans.BooleanConsumer;
import it.unimi.dsi.fastutil.longs.LongAVLTreeSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongConsumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Follows a property path through one graph, from one end. It finds which nodes are reached, not by how many ways. */
final class PathWalk {
    /** Tells of each node that a part of the path leads to from a node, perhaps more than once. */
    private interface Hop {
        void follow(long node, LongConsumer reached);
    }

    private final Execution execution;
    private final GraphSource source;
    private final Hop whole;
    private final Scan nodes;
    private final PropertyPath path;
    private final boolean forward;
    private long graph = Scan.ANY;

    PathWalk(Execution execution, PropertyPath path, GraphSource source, boolean forward) {
        this.execution = execution;
        this.source = source;
        this.path = path;
        this.forward = forward;
        this.nodes = source.scan();
        this.whole = hop(path, forward);
    }

    /** {@link Scan#ANY} is the default graph. */
    void enter(long newGraph) {
        graph = newGraph;
    }

    /** For a closure, which reaches each node once. */
    void follow(long start, LongConsumer reached) {
        whole.follow(start, reached);
    }

    boolean isNode(long id) {
        return open(nodes, id, null, Scan.ANY, true).next()
                || open(nodes, id, null, Scan.ANY, false).next();
    }

    /** Tells of all the nodes from which the path may lead anywhere, perhaps more than once. */
    void starts(LongConsumer found) {
        firstTriples(Scan.ANY, ahead -> found.accept(nodes.get(ahead ? 0 : 2)));
    }

    /** The named graphs in which the path may lead anywhere from a node. */
    LongSortedSet graphsWith(long node) {
        enter(Scan.ANY);
        LongSortedSet graphs = new LongAVLTreeSet();
        firstTriples(node, ahead -> graphs.add(nodes.get(Scan.GRAPH)));
        return graphs;
    }

    /**
     * Stops {@link #nodes} at each triple by which the path may start from a node, or from any, and says which way it
     * is crossed.
     */
    private void firstTriples(long node, BooleanConsumer found) {
        if (path.mayBeEmpty()) {
            triples(node, null, true, found);
            triples(node, null, false, found);
        } else {
            firstTriples(node, path, forward, found);
        }
    }

    private void firstTriples(long node, PropertyPath part, boolean ahead, BooleanConsumer found) {
        if (part instanceof PropertyPath.Chain chain) {
            for (PropertyPath step : inOrder(chain, ahead)) {
                firstTriples(node, step, ahead, found);
                if (!step.mayBeEmpty()) {
                    break;
                }
            }
        } else if (part instanceof PropertyPath.Link || part instanceof PropertyPath.Negated) {
            triples(node, part instanceof PropertyPath.Link link ? link.predicate() : null, ahead, found);
        } else {
            part.parts()
                    .forEach(
                            inner -> firstTriples(node, inner, ahead != (part instanceof PropertyPath.Inverse), found));
        }
    }

    private void triples(long node, @Nullable IRI predicate, boolean ahead, BooleanConsumer found) {
        for (open(nodes, node, predicate, predicate == null ? Scan.ANY : execution.dictionary.id(predicate), ahead);
                nodes.next();
                execution.meter.tick()) {
            found.accept(ahead);
        }
    }

    private Scan open(Scan scan, long node, @Nullable IRI predicate, long predicateId, boolean ahead) {
        if (execution.dataset.isObserved()) {
            Value from = node == Scan.ANY ? null : execution.dictionary.term(node);
            source.observe(
                    ahead ? from : null,
                    predicate,
                    ahead ? null : from,
                    graph == Scan.ANY ? null : execution.dictionary.term(graph));
        }
        return scan.open(ahead ? node : Scan.ANY, predicateId, ahead ? Scan.ANY : node, graph);
    }

    private static List<PropertyPath> inOrder(PropertyPath.Chain chain, boolean ahead) {
        List<PropertyPath> steps = new ArrayList<>(chain.steps());
        if (!ahead) {
            Collections.reverse(steps);
        }
        return steps;
    }

    private Hop hop(PropertyPath part, boolean ahead) {
        if (part instanceof PropertyPath.Inverse inverse) {
            return hop(inverse.path(), !ahead);
        }
        if (part instanceof PropertyPath.Alternatives alternatives) {
            List<Hop> choices = Lists.map(alternatives.choices(), choice -> hop(choice, ahead));
            return (node, reached) -> choices.forEach(choice -> choice.follow(node, reached));
        }
        if (part instanceof PropertyPath.Chain chain) {
            return chain(Lists.map(inOrder(chain, ahead), step -> hop(step, ahead)));
        }
        if (part instanceof PropertyPath.Repeat repeat) {
            return closure(hop(repeat.path(), ahead), repeat);
        }
        IRI predicate = part instanceof PropertyPath.Link link ? link.predicate() : null;
        long predicateId = predicate == null ? Scan.ANY : execution.dictionary.id(predicate);
        LongOpenHashSet excluded = new LongOpenHashSet(0);
        if (part instanceof PropertyPath.Negated negated) {
            negated.predicates().forEach(each -> excluded.add(execution.dictionary.id(each)));
        }
        Scan scan = source.scan();
        return (node, reached) -> {
            for (open(scan, node, predicate, predicateId, ahead); scan.next(); execution.meter.tick()) {
                if (predicate != null || !excluded.contains(scan.get(1))) {
                    reached.accept(scan.get(ahead ? 2 : 0));
                }
            }
        };
    }

    private Hop chain(List<Hop> steps) {
        return (node, reached) -> {
            LongArrayList frontier = LongArrayList.of(node);
            for (Hop step : steps) {
                NodeList next = new NodeList(execution);
                frontier.forEach((long from) -> step.follow(from, next));
                frontier = next.release();
            }
            frontier.forEach(reached);
        };
    }

    /** A breadth-first search, in which the list of the nodes reached is also the queue. */
    private Hop closure(Hop step, PropertyPath.Repeat repeat) {
        return (node, reached) -> {
            NodeList visited = new NodeList(execution);
            if (repeat.zero()) {
                visited.accept(node);
            }
            step.follow(node, visited);
            for (int i = repeat.zero() ? 1 : 0; repeat.many() && i < visited.size(); i++) {
                step.follow(visited.get(i), visited);
            }
            visited.release().forEach(reached);
        };
    }
}
