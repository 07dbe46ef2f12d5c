package dev.thence.shacl.validate;

import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Shape;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A shape, made ready for one data graph. */
final class BoundShape implements Constraint.Context {
    /** With so many properties, reading all of a node's triples costs less than seeking each. */
    private static final int MANY_PROPERTIES = 3;

    private static final int SHALLOW = 6;

    final Shape shape;
    private final Validator validator;
    private final DataGraph data;
    private final @Nullable CircleSolver solver;
    private final @Nullable Walk walk;
    private final boolean readsWholeNodes;
    private final boolean isOwnProperty;
    private final Visit.Sink sink;

    // These two are filled as they are needed, since a small commit needs few of them.
    private final @Nullable Check[] checks;
    private final @Nullable BoundShape[] properties;

    private @Nullable Verdicts verdicts;

    BoundShape(Shape shape, Validator validator) {
        this.shape = shape;
        this.validator = validator;
        this.data = validator.data;
        this.solver = validator.solver(shape);
        this.walk = shape.path == null ? null : Walk.of(shape.path, true, data);
        this.checks = new Check[shape.constraints.size()];
        this.properties = new BoundShape[shape.properties.size()];
        this.isOwnProperty = validator.shapes.isOwnProperty(shape);
        this.sink = (visit, value, detail) ->
                validator.report(shape, shape.constraints.get(visit.constraint), visit.node, value, detail);
        int links = 0;
        for (Shape property : shape.properties) {
            links += property.path instanceof PropertyPath.Link ? 1 : 0;
        }
        this.readsWholeNodes = links >= MANY_PROPERTIES;
    }

    @Override
    public DataGraph data() {
        return data;
    }

    @Override
    public LongPredicate conformance(Constraint.Reference reference) {
        BoundShape other = validator.bound(reference.shape());
        CircleSolver circle = solver;
        return circle != null && other.solver == circle
                ? node -> circle.test(other, node, reference.positive())
                : node -> other.verdict(node) != Verdict.FAILS;
    }

    private Check check(int place) {
        Check check = checks[place];
        if (check == null) {
            check = shape.constraints.get(place).bind(this);
            checks[place] = check;
        }
        return check;
    }

    private BoundShape property(int place) {
        BoundShape property = properties[place];
        if (property == null) {
            property = validator.bound(shape.properties.get(place));
            properties[place] = property;
        }
        return property;
    }

    Verdicts verdicts() {
        verdicts = verdicts == null ? new Verdicts(data.terms) : verdicts;
        return verdicts;
    }

    /** Reports the failures that {@link #report} leaves to its caller. */
    void reportInBulk(LongList nodes, Consumer<Failure> out) {
        for (int i = 0; i < checks.length && !isOwnProperty; i++) {
            Constraint constraint = shape.constraints.get(i);
            if (check(i) instanceof Check.Bulk bulk) {
                bulk.runAll(
                        nodes,
                        (detail, node) -> out.accept(new Failure(node, shape, constraint, node, Ids.NONE, detail)));
            }
        }
        for (int i = 0; walk == null && i < properties.length; i++) {
            property(i).reportInBulk(nodes, out);
        }
    }

    /** Reports what a focus node of this shape fails, apart from bulk checks. */
    void reportAsTarget(long node) {
        if (isOwnProperty) {
            validator.reportOnce(this, node);
        } else {
            report(node, true);
        }
    }

    /** The verdict for a node, as seen from outside the shape's circle. */
    Verdict verdict(long node) {
        if (solver != null) {
            return solver.solve(this, node);
        }
        Verdict known = verdicts == null ? null : verdicts.of(node);
        if (known != null) {
            return known;
        }
        Verdict verdict = passes(node) ? Verdict.CONFORMS : Verdict.FAILS;
        return isWorthKeeping(node) ? verdicts().put(node, verdict) : verdict;
    }

    /** Literals are many and quick to test. Deep down, though, shapes that share their parts could ask exponentially often. */
    private boolean isWorthKeeping(long node) {
        return !Ids.isObjectOnly(node) || validator.depth() > SHALLOW;
    }

    private Visit start(long node, Visit.@Nullable Sink failures) {
        Visit visit = validator.push(node, failures);
        if (walk == null) {
            visit.values.add(node);
        } else {
            walk.from(node, visit.values);
        }
        return visit;
    }

    /** Whether a node has no result. It stops at the first. */
    boolean passes(long node) {
        Visit visit = start(node, null);
        for (int i = 0; i < checks.length && !visit.failed; i++) {
            check(i).run(visit);
        }
        boolean passes = !visit.failed;
        for (int at = 0; passes && properties.length > 0 && at < visit.values.size(); at++) {
            long value = visit.values.getLong(at);
            enter(value);
            for (int i = 0; passes && i < properties.length; i++) {
                passes = hasProperty(property(i), value);
            }
            leave();
        }
        validator.pop();
        return passes;
    }

    private boolean hasProperty(BoundShape property, long value) {
        if (solver != null && property.solver == solver) {
            return property.isOwnProperty ? solver.test(property, value, true) : property.passes(value);
        }
        boolean isLeaf = property.solver == null && property.properties.length == 0;
        return isLeaf ? property.passes(value) : property.verdict(value) != Verdict.FAILS;
    }

    /**
     * Reports all of a node's failures.
     *
     * @param batched whether the caller runs the bulk checks for this node itself, as far down as it stays the focus node
     */
    void report(long node, boolean batched) {
        Visit visit = start(node, sink);
        for (int i = 0; i < checks.length; i++) {
            Check check = check(i);
            if (!(batched && check instanceof Check.Bulk)) {
                visit.constraint = i;
                check.run(visit);
            }
        }
        for (int at = 0; properties.length > 0 && at < visit.values.size(); at++) {
            long value = visit.values.getLong(at);
            enter(value);
            for (int i = 0; i < properties.length; i++) {
                BoundShape property = property(i);
                if (property.isOwnProperty) {
                    validator.reportOnce(property, value);
                } else {
                    property.report(value, batched && walk == null);
                }
            }
            leave();
        }
        validator.pop();
    }

    private void enter(long node) {
        if (readsWholeNodes) {
            data.enter(node);
        }
    }

    private void leave() {
        if (readsWholeNodes) {
            data.leave();
        }
    }
}
