package dev.thence.shacl.validate;

import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.shacl.model.Target;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Validates nodes of one data graph, on one thread. It remembers verdicts, so the graph must not change. */
public final class Validator {
    private record Pending(BoundShape shape, long node) {}

    public final DataGraph data;
    final ShapeSet shapes;

    private final Map<Shape, BoundShape> bound = new HashMap<>();
    private final Map<ShapeSet.Circle, CircleSolver> solvers = new HashMap<>();
    private final IdentityHashMap<Target, LongPredicate> targets = new IdentityHashMap<>(4);
    private final List<Visit> visits = new ArrayList<>();
    private int depth;

    // The focus node that is being reported on, and where its failures go.
    private long origin;
    private Consumer<Failure> out = failure -> {};

    /** Property shapes that lie within themselves are reported once for each node that the origin leads to. */
    private Set<Pending> reached = new HashSet<>();

    private final Queue<Pending> pending = new ArrayDeque<>();

    public Validator(ShapeSet shapes, DataGraph data) {
        this.shapes = shapes;
        this.data = data;
    }

    /** Gives the failures of some distinct focus nodes. It is fastest if their ids ascend. */
    public void validate(Shape shape, LongList nodes, Consumer<Failure> failures) {
        if (nodes.isEmpty()) {
            return;
        }
        BoundShape ready = bound(shape);
        out = failures;
        for (int i = 0; i < nodes.size(); i++) {
            origin = nodes.getLong(i);
            ready.reportAsTarget(origin);
            while (!pending.isEmpty()) {
                Pending next = pending.remove();
                next.shape.report(next.node, false);
            }
            reached = reached.isEmpty() ? reached : new HashSet<>();
        }
        ready.reportInBulk(nodes, failures);
    }

    public Verdict verdict(Shape shape, long node) {
        return bound(shape).verdict(node);
    }

    /** Whether a node is among a shape's targets. */
    public boolean isFocusNode(Shape shape, long node) {
        for (Target target : shape.targets) {
            if (targets.computeIfAbsent(target, key -> key.test(data)).test(node)) {
                return true;
            }
        }
        return false;
    }

    /** All of a shape's focus nodes, in ascending order. */
    public FocusNodes focusNodes(Shape shape, TempSpace tempSpace) {
        Sorter nodes = Sorter.combining(tempSpace, Math::max);
        shape.targets.forEach(target -> target.nodes(data, node -> nodes.add(node, 0, 0, 0, 1)));
        if (nodes.size() == 0) {
            return FocusNodes.NONE;
        }
        Rows rows = nodes.sorted();
        return new FocusNodes(() -> rows.next() ? rows.k0 : Ids.NONE);
    }

    BoundShape bound(Shape shape) {
        return bound.computeIfAbsent(shape, key -> new BoundShape(key, this));
    }

    @Nullable
    CircleSolver solver(Shape shape) {
        ShapeSet.Circle circle = shapes.circle(shape);
        return circle == null ? null : solvers.computeIfAbsent(circle, key -> new CircleSolver(this, key.monotone()));
    }

    void report(Shape shape, Constraint constraint, long focus, long value, Failure.@Nullable Detail detail) {
        out.accept(new Failure(origin, shape, constraint, focus, value, detail));
    }

    void reportOnce(BoundShape shape, long node) {
        Pending next = new Pending(shape, node);
        if (reached.add(next)) {
            pending.add(next);
        }
    }

    /** Starts a visit within those that are under way. */
    Visit push(long node, Visit.@Nullable Sink sink) {
        data.meter.tick();
        if (depth == visits.size()) {
            visits.add(new Visit());
        }
        Visit visit = visits.get(depth++);
        visit.node = node;
        visit.sink = sink;
        visit.failed = false;
        visit.values.clear();
        return visit;
    }

    void pop() {
        depth--;
    }

    int depth() {
        return depth;
    }
}
