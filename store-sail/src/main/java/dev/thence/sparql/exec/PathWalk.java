package dev.thence.sparql.exec;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.PropertyPath;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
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
    private final boolean named;
    private final Hop whole;
    private final Scan nodes;
    private final PropertyPath path;
    private final boolean forward;
    private long graph = Scan.ANY;

    PathWalk(Execution execution, PropertyPath path, boolean named, boolean forward) {
        this.execution = execution;
        this.named = named;
        this.path = path;
        this.forward = forward;
        this.nodes = execution.dataset.scan(named);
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
        if (path.mayBeEmpty()) {
            ends(null, 0, found);
            ends(null, 2, found);
        } else {
            starts(path, forward, found);
        }
    }

    private void starts(PropertyPath part, boolean ahead, LongConsumer found) {
        if (part instanceof PropertyPath.Repeat repeat) {
            starts(repeat.path(), ahead, found);
        } else if (part instanceof PropertyPath.Inverse inverse) {
            starts(inverse.path(), !ahead, found);
        } else if (part instanceof PropertyPath.Alternatives alternatives) {
            alternatives.choices().forEach(choice -> starts(choice, ahead, found));
        } else if (part instanceof PropertyPath.Chain chain) {
            for (PropertyPath step : inOrder(chain, ahead)) {
                starts(step, ahead, found);
                if (!step.mayBeEmpty()) {
                    break;
                }
            }
        } else {
            ends(part instanceof PropertyPath.Link link ? link.predicate() : null, ahead ? 0 : 2, found);
        }
    }

    private void ends(@Nullable IRI predicate, int place, LongConsumer found) {
        for (open(nodes, Scan.ANY, predicate, predicate == null ? Scan.ANY : execution.dictionary.id(predicate), true);
                nodes.next();
                execution.meter.tick()) {
            found.accept(nodes.get(place));
        }
    }

    private Scan open(Scan scan, long node, @Nullable IRI predicate, long predicateId, boolean ahead) {
        if (execution.dataset.isObserved()) {
            Value from = node == Scan.ANY ? null : execution.dictionary.term(node);
            execution.dataset.observe(
                    ahead ? from : null,
                    predicate,
                    ahead ? null : from,
                    named,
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
        Scan scan = execution.dataset.scan(named);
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
