package dev.thence.query;

import dev.thence.store.Scan;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongIterator;
import it.unimi.dsi.fastutil.longs.LongIterators;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.SameTerm;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.ZeroLengthPath;
import org.jspecify.annotations.Nullable;

/** The paths {@code p*} and {@code p+}, and the path of length zero: a breadth-first walk from whichever end is known. */
final class PathWalk extends Operator {
    /** One step, compiled between two slots of its own. */
    private record Step(Operator operator, int from, int to) {}

    private final Evaluation evaluation;
    private final int subject;
    private final int object;
    private final @Nullable Step step;
    private final boolean reflexive;
    /** Whether an end is a constant, which matches itself even if the graph does not mention it. */
    private final boolean constant;

    private final int graph;
    private final LongOpenHashSet reached = new LongOpenHashSet();
    private final LongArrayList queue = new LongArrayList();
    private LongIterator starts = LongIterators.EMPTY_ITERATOR;
    private boolean forward;
    private long start;
    private int given;
    private int expanded;
    private int mark;
    private @Nullable Scan probe;

    private PathWalk(
            Evaluation evaluation, Var subject, Var object, @Nullable Step step, boolean reflexive, Scope scope) {
        super(evaluation, "Path", step == null ? new Operator[0] : new Operator[] {step.operator});
        this.evaluation = evaluation;
        this.subject = scope.slot(subject);
        this.object = scope.slot(object);
        this.step = step;
        this.reflexive = reflexive;
        this.constant = Stream.of(subject, object)
                .anyMatch(end -> end.hasValue() || scope.fixed().contains(end.getName()));
        this.graph = scope.graph();
    }

    static Operator compile(Evaluation evaluation, Compiler compiler, TupleExpr expr, Scope scope) {
        Var context = expr instanceof ZeroLengthPath zero
                ? zero.getContextVar()
                : ((ArbitraryLengthPath) expr).getContextVar();
        Function<Scope, Operator> walk = inner -> {
            if (expr instanceof ArbitraryLengthPath path) {
                return new PathWalk(
                        evaluation,
                        path.getSubjectVar(),
                        path.getObjectVar(),
                        step(compiler, path, inner),
                        path.getMinLength() == 0,
                        inner);
            }
            return new PathWalk(
                    evaluation,
                    ((ZeroLengthPath) expr).getSubjectVar(),
                    ((ZeroLengthPath) expr).getObjectVar(),
                    null,
                    true,
                    inner);
        };
        return context == null ? walk.apply(scope) : GraphScope.compile(evaluation, context, false, scope, walk);
    }

    /** RDF4J writes the step with the path's own ends, which may be constants. Here they become variables. */
    private static Step step(Compiler compiler, ArbitraryLengthPath path, Scope scope) {
        Map<String, String> ends = new HashMap<>();
        ends.put(path.getSubjectVar().getName(), "from " + scope.row().newSlot());
        ends.put(path.getObjectVar().getName(), "to " + scope.row().newSlot());
        Scope inner = scope.sharing(Set.of())
                .after(Set.copyOf(ends.values()), Set.of())
                .fixing(Set.copyOf(ends.values()));
        Operator operator = compiler.compile(rename(path.getPathExpression(), ends), inner);
        return new Step(
                operator,
                inner.slot(rename(path.getSubjectVar(), ends)),
                inner.slot(rename(path.getObjectVar(), ends)));
    }

    private static Var rename(Var term, Map<String, String> ends) {
        return ends.containsKey(term.getName()) ? new Var(ends.get(term.getName()), true) : term.clone();
    }

    /** Copies a step with its ends renamed and its graph left to the scope. */
    private static TupleExpr rename(TupleExpr expr, Map<String, String> ends) {
        if (expr instanceof StatementPattern pattern) {
            return new StatementPattern(
                    rename(pattern.getSubjectVar(), ends),
                    pattern.getPredicateVar().clone(),
                    rename(pattern.getObjectVar(), ends));
        }
        if (expr instanceof ZeroLengthPath path) {
            return new ZeroLengthPath(rename(path.getSubjectVar(), ends), rename(path.getObjectVar(), ends));
        }
        if (expr instanceof ArbitraryLengthPath path) {
            return new ArbitraryLengthPath(
                    rename(path.getSubjectVar(), ends),
                    rename(path.getPathExpression(), ends),
                    rename(path.getObjectVar(), ends),
                    path.getMinLength());
        }
        if (expr instanceof Distinct || expr instanceof Projection) {
            // These come from "p?", and the walk drops duplicates itself.
            return rename(((UnaryTupleOperator) expr).getArg(), ends);
        }
        TupleExpr copy = expr.clone();
        if (copy instanceof BinaryTupleOperator pair) {
            pair.setLeftArg(rename(pair.getLeftArg(), ends));
            pair.setRightArg(rename(pair.getRightArg(), ends));
        } else if (copy instanceof Filter filter) {
            filter.setArg(rename(filter.getArg(), ends));
            if (filter.getCondition() instanceof SameTerm same
                    && same.getLeftArg() instanceof Var a
                    && same.getRightArg() instanceof Var b) {
                filter.setCondition(new SameTerm(rename(a, ends), rename(b, ends)));
            }
        }
        return copy;
    }

    @Override
    void open() {
        mark = row.mark();
        forget();
        forward = row.isBound(subject) || !row.isBound(object);
        int known = forward ? subject : object;
        if (row.isBound(known)) {
            starts = constant || !reflexive || isNode(row.id(known))
                    ? LongIterators.singleton(row.id(known))
                    : LongIterators.EMPTY_ITERATOR;
        } else {
            starts = step == null || reflexive ? nodes() : origins(step);
        }
    }

    private Scan scan(long s, long o) {
        boolean named = graph != Scope.DEFAULT_GRAPH;
        if (evaluation.isObserved()) {
            evaluation.observe(
                    row.term(Math.max(0, s)), null, row.term(Math.max(0, o)), named, named ? row.value(graph) : null);
        }
        probe = probe == null ? evaluation.newScan(named) : probe;
        return probe.open(s, Scan.ANY, o, named ? row.id(graph) : Scan.ANY);
    }

    private boolean isNode(long id) {
        return scan(id, Scan.ANY).next() || scan(Scan.ANY, id).next();
    }

    private LongIterator nodes() {
        LongOpenHashSet nodes = new LongOpenHashSet();
        for (Scan quad = scan(Scan.ANY, Scan.ANY); quad.next(); meter.tick()) {
            keep(nodes, quad.get(0));
            keep(nodes, quad.get(2));
        }
        return nodes.iterator();
    }

    private LongIterator origins(Step one) {
        LongOpenHashSet origins = new LongOpenHashSet();
        for (one.operator.open(); one.operator.next(); ) {
            keep(origins, row.id(one.from));
        }
        return origins.iterator();
    }

    private boolean keep(LongOpenHashSet set, long id) {
        boolean added = set.add(id);
        meter.hold(added ? 40 : 0);
        return added;
    }

    private void forget() {
        meter.hold(-40L * reached.size());
        reached.clear();
        reached.trim(64);
        queue.clear();
        given = 0;
        expanded = 0;
    }

    @Override
    boolean advance() {
        while (true) {
            row.undo(mark);
            meter.tick();
            if (given < queue.size()) {
                boolean sought = row.isBound(forward ? object : subject);
                if (row.unify(forward ? subject : object, start)
                        && row.unify(forward ? object : subject, queue.getLong(given++))) {
                    if (sought) {
                        forget();
                    }
                    return true;
                }
            } else if (expanded < queue.size()) {
                expand(queue.getLong(expanded++));
            } else if (starts.hasNext()) {
                forget();
                start = starts.nextLong();
                if (reflexive) {
                    reach(start);
                } else {
                    expand(start);
                }
            } else {
                return false;
            }
        }
    }

    private void expand(long node) {
        if (step != null && row.unify(forward ? step.from : step.to, node)) {
            for (step.operator.open(); step.operator.next(); ) {
                reach(row.id(forward ? step.to : step.from));
            }
        }
    }

    private void reach(long node) {
        if (keep(reached, node)) {
            queue.add(node);
        }
    }
}
