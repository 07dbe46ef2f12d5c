package dev.thence.shacl.model;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ListMultimap;
import com.google.common.graph.Traverser;
import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the shapes of a shapes graph, with the circles in which they refer to one another. */
public final class ShapeSet {
    /** Shapes may lie within one another to this depth, in which a circle counts once. */
    public static final int MAX_DEPTH = 100;

    /**
     * Shapes that all lead to one another.
     *
     * @param monotone whether all their references to one another are positive
     */
    public record Circle(int number, boolean monotone) {}

    /** By their numbers. */
    public final List<Shape> all;

    /** Those that have targets, and something to check. */
    public final List<Shape> targeted;

    private final Map<Shape, Circle> circles = new HashMap<>();
    private final Set<Shape> ownProperties = new HashSet<>();

    /** Throws an {@link InputException} if they are nested too deeply. */
    public ShapeSet(List<Shape> all) {
        this.all = all;
        this.targeted = all.stream()
                .filter(shape -> !shape.targets.isEmpty() && !shape.isEmpty())
                .toList();
        for (Set<Shape> component : components(ShapeSet::named)) {
            Shape first = component.iterator().next();
            if (component.size() > 1 || named(first).contains(first)) {
                boolean monotone = component.stream()
                        .flatMap(Shape::references)
                        .allMatch(reference -> reference.positive() || !component.contains(reference.shape()));
                Circle circle = new Circle(first.number, monotone);
                component.forEach(shape -> circles.put(shape, circle));
            }
        }
        components(shape -> shape.properties).stream()
                .filter(component ->
                        component.stream().anyMatch(shape -> !Collections.disjoint(component, shape.properties)))
                .forEach(ownProperties::addAll);
    }

    /** The shapes that one names, by a constraint or as its properties. */
    public static List<Shape> named(Shape shape) {
        return Stream.concat(shape.references().map(Constraint.Reference::shape), shape.properties.stream())
                .toList();
    }

    /** The strongly connected components, by Kosaraju's algorithm. Each comes after all those to which it leads. */
    private List<Set<Shape>> components(Function<Shape, List<Shape>> successors) {
        ListMultimap<Shape, Shape> predecessors = ArrayListMultimap.create();
        all.forEach(shape -> successors.apply(shape).forEach(next -> predecessors.put(next, shape)));
        Deque<Shape> order = new ArrayDeque<>();
        Traverser.<Shape>forGraph(predecessors::get).depthFirstPostOrder(all).forEach(order::push);
        Set<Shape> placed = new HashSet<>();
        Traverser<Shape> unplaced = Traverser.forGraph(shape -> successors.apply(shape).stream()
                .filter(next -> !placed.contains(next))
                .toList());
        List<Set<Shape>> components = new ArrayList<>();
        for (Shape shape : order) {
            if (!placed.contains(shape)) {
                Set<Shape> component = ImmutableSet.copyOf(unplaced.breadthFirst(shape));
                placed.addAll(component);
                components.add(component);
            }
        }
        checkDepth(components, successors);
        return components;
    }

    private static void checkDepth(List<Set<Shape>> components, Function<Shape, List<Shape>> successors) {
        Map<Shape, Integer> depths = new HashMap<>();
        for (Set<Shape> component : components) {
            int depth = 1
                    + component.stream()
                            .flatMap(shape -> successors.apply(shape).stream())
                            .mapToInt(inner -> depths.getOrDefault(inner, 0))
                            .max()
                            .orElse(0);
            if (depth > MAX_DEPTH) {
                throw new InputException(
                        "the shape " + TermFormatter.full(component.iterator().next().node)
                                + " has shapes within shapes deeper than the limit of " + MAX_DEPTH);
            }
            component.forEach(shape -> depths.put(shape, depth));
        }
    }

    /** Null unless the shape is recursive. */
    public @Nullable Circle circle(Shape shape) {
        return circles.get(shape);
    }

    /** Whether {@code sh:property} alone leads from a shape back to itself. */
    public boolean isOwnProperty(Shape shape) {
        return ownProperties.contains(shape);
    }

    /** The targeted shapes, and all that they lead to. */
    public Iterable<Shape> inUse() {
        return Traverser.forGraph(ShapeSet::named).breadthFirst(targeted);
    }

    /** Whether the data alone decides the results, and not the time or chance too. */
    public boolean isRepeatable() {
        return all.stream()
                .allMatch(shape -> shape.constraints.stream().allMatch(Constraint::isRepeatable)
                        && shape.targets.stream().allMatch(Target::isRepeatable));
    }
}
