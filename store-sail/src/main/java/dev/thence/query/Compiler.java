package dev.thence.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.AggregateOperator;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.EmptySet;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.MultiProjection;
import org.eclipse.rdf4j.query.algebra.Order;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.ProjectionElem;
import org.eclipse.rdf4j.query.algebra.ProjectionElemList;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Reduced;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.ZeroLengthPath;

/**
 * Turns algebra into operators.
 *
 * <p>SPARQL evaluates from the inside out, while operators see the bindings made outside them. The two agree as long as
 * an outside binding only narrows a variable that the operator would bind anyway. Where that is not so, the operator
 * gets a slot of its own for the variable, and the two slots are unified afterwards.
 */
final class Compiler {
    private static final long NO_LIMIT = -1;

    private final Evaluation evaluation;
    private final Row row;
    private final Expressions expressions;
    private final Joins joins;

    Compiler(Evaluation evaluation) {
        this.evaluation = evaluation;
        this.row = evaluation.row;
        this.expressions = new Expressions(evaluation, this);
        this.joins = new Joins(evaluation, this, expressions);
    }

    Operator compile(TupleExpr expr, Scope scope) {
        return compile(expr, scope, NO_LIMIT);
    }

    /** The limit is the most solutions that will be read, which lets a sort keep only the best. */
    private Operator compile(TupleExpr expr, Scope scope, long limit) {
        boolean opaque = expr instanceof Slice || expr instanceof Group;
        boolean scoped = expr instanceof Filter
                || expr instanceof LeftJoin
                || expr instanceof Difference
                || expr instanceof Extension
                || expr instanceof Distinct
                || expr instanceof Reduced;
        if (opaque && scope.repeated()) {
            return hashJoin(expr, scope);
        }
        Set<String> hidden = new HashSet<>(scoped ? scope.maybe() : Set.of());
        if (!hidden.isEmpty()) {
            hidden.retainAll(Variables.mentioned(expr));
            hidden.removeAll(Variables.certain(expr));
            hidden.removeAll(scope.fixed());
        }
        if (hidden.isEmpty()) {
            return translate(expr, scope, limit);
        }
        Set<String> shared = Variables.mentioned(expr);
        shared.removeAll(hidden);
        Scope inner = scope.sharing(shared);
        Operator input = translate(expr, inner, NO_LIMIT);
        int[] from = inner.slots(hidden);
        int[] to = scope.slots(hidden);
        return Operators.each(evaluation, "Unify " + hidden, input, () -> row.copy(from, to));
    }

    /** Runs an expression once, blind to the row, and joins its solutions with the row. */
    Operator hashJoin(TupleExpr expr, Scope scope) {
        Scope blind = scope.sharing(evaluation.given());
        Scope inner = new Scope(row, blind.slots(), blind.maybe(), blind.sure(), blind.fixed(), scope.graph(), false);
        Set<String> key = Variables.common(Variables.certain(expr), scope.sure());
        Set<String> names = Variables.union(key, Variables.possible(expr));
        return new HashJoin(
                evaluation,
                translate(expr, inner, NO_LIMIT),
                inner.slots(names),
                scope.slots(names),
                key.size(),
                scope.graph());
    }

    private Operator translate(TupleExpr expr, Scope scope, long limit) {
        if (expr instanceof Join
                || expr instanceof StatementPattern
                || expr instanceof Filter
                || expr instanceof SingletonSet
                || expr instanceof LeftJoin) {
            return joins.compile(expr, List.of(), scope);
        }
        if (expr instanceof QueryRoot root) {
            return compile(root.getArg(), scope, limit);
        }
        if (expr instanceof Projection projection) {
            return project(projection, scope, limit);
        }
        if (expr instanceof MultiProjection projection) {
            return project(projection.getArg(), projection.getProjections(), scope, NO_LIMIT);
        }
        if (expr instanceof Slice slice) {
            long offset = Math.max(0, slice.getOffset());
            return Operators.slice(
                    evaluation,
                    compile(slice.getArg(), scope, slice.hasLimit() ? offset + slice.getLimit() : NO_LIMIT),
                    offset,
                    slice.hasLimit() ? slice.getLimit() : NO_LIMIT);
        }
        if (expr instanceof Distinct distinct) {
            return Operators.distinct(
                    evaluation, compile(distinct.getArg(), scope), scope.slots(Variables.possible(expr)));
        }
        if (expr instanceof Reduced reduced) {
            return Operators.reduced(
                    evaluation, compile(reduced.getArg(), scope), scope.slots(Variables.possible(expr)));
        }
        if (expr instanceof Order order) {
            return new Sort(evaluation, compile(order.getArg(), scope), order, expressions, scope, limit);
        }
        if (expr instanceof Group group && Aggregate.supports(group)) {
            Scope inner = scope.sharing(evaluation.given());
            return new Grouping(evaluation, compile(group.getArg(), inner), group, expressions, inner, scope);
        }
        if (expr instanceof Union) {
            return Operators.union(
                    evaluation,
                    branches(expr).stream()
                            .map(branch -> compile(branch, scope))
                            .toList());
        }
        if (expr instanceof Extension extension) {
            return extend(extension, scope);
        }
        if (expr instanceof Difference minus) {
            return minus(minus, scope);
        }
        if (expr instanceof BindingSetAssignment values) {
            return values(values, scope);
        }
        if (expr instanceof InGraph graph) {
            return GraphScope.compile(evaluation, this, graph.name(), graph.getArg(), scope);
        }
        if (expr instanceof ArbitraryLengthPath || expr instanceof ZeroLengthPath) {
            return PathWalk.compile(evaluation, this, expr, scope);
        }
        if (expr instanceof EmptySet) {
            return Operators.choices(evaluation, "Nothing", 0, none -> false);
        }
        return new Delegation(evaluation, expr, scope);
    }

    private static List<TupleExpr> branches(TupleExpr expr) {
        List<TupleExpr> branches = new ArrayList<>();
        TupleExpr rest = expr;
        for (; rest instanceof Union union; rest = union.getRightArg()) {
            branches.add(union.getLeftArg());
        }
        branches.add(rest);
        return branches;
    }

    private Operator project(Projection projection, Scope scope, long limit) {
        ProjectionElemList list = projection.getProjectionElemList();
        if (list.getElements().stream()
                .anyMatch(element -> element.getProjectionAlias().isPresent())) {
            return project(projection.getArg(), List.of(list), scope, limit);
        }
        Set<String> shared = Variables.union(list.getProjectedNames(), evaluation.given());
        // RDF4J's own algebra carries an enclosing GRAPH into a subquery by name.
        if (projection.getProjectionContext() != null) {
            shared.add(projection.getProjectionContext().getName());
        }
        return compile(projection.getArg(), scope.sharing(shared), limit);
    }

    /** Projections that rename, as the triples of a CONSTRUCT template do. */
    private Operator project(TupleExpr arg, List<ProjectionElemList> lists, Scope scope, long limit) {
        Scope inner = scope.sharing(evaluation.given());
        Operator input = compile(arg, inner, limit);
        int[][] from = new int[lists.size()][];
        int[][] to = new int[lists.size()][];
        for (int i = 0; i < from.length; i++) {
            List<ProjectionElem> elements = lists.get(i).getElements();
            from[i] = inner.slots(elements.stream().map(ProjectionElem::getName).toList());
            to[i] = scope.slots(elements.stream()
                    .map(element -> element.getProjectionAlias().orElse(element.getName()))
                    .toList());
        }
        return Operators.expand(evaluation, "Project", input, from.length, i -> row.copy(from[i], to[i]));
    }

    private Operator extend(Extension extension, Scope scope) {
        Operator result = compile(extension.getArg(), scope);
        Scope after = scope.after(Variables.possible(extension), Variables.certain(extension));
        for (ExtensionElem element : extension.getElements()) {
            // An aggregate is listed here too, but its group has bound it already.
            if (!(element.getExpr() instanceof AggregateOperator)) {
                int[] target = {scope.slot(element.getName())};
                int[] source = element.getExpr() instanceof Var variable ? new int[] {scope.slot(variable)} : null;
                Expressions.Term term = expressions.term(element.getExpr(), after);
                result = Operators.each(
                        evaluation,
                        "Bind ?" + element.getName(),
                        result,
                        source != null ? () -> row.copy(source, target) : () -> row.unify(target[0], term.evaluate()));
            }
        }
        return result;
    }

    private Operator minus(Difference minus, Scope scope) {
        Operator left = compile(minus.getLeftArg(), scope);
        TupleExpr right = minus.getRightArg();
        Set<String> shared = Variables.common(Variables.possible(minus.getLeftArg()), Variables.possible(right));
        if (shared.isEmpty()) {
            return left;
        }
        Operator test;
        if (Collections.disjoint(Variables.certain(minus.getLeftArg()), Variables.certain(right))) {
            // A solution removes nothing unless the two really share a variable, which only a look at each can tell.
            Scope apart = scope.sharing(evaluation.given());
            int[] from = apart.slots(shared);
            int[] to = scope.slots(shared);
            test = Operators.each(
                    evaluation,
                    "Overlap",
                    hashJoin(right, apart),
                    () -> IntStream.range(0, from.length).anyMatch(i -> row.isBound(from[i]) && row.isBound(to[i]))
                            && row.copy(from, to));
        } else {
            test = compile(right, scope.after(minus.getLeftArg()).sharing(Variables.union(shared, scope.fixed())));
        }
        return Operators.each(evaluation, "Minus", left, () -> !test.matches());
    }

    private Operator values(BindingSetAssignment values, Scope scope) {
        List<String> names = List.copyOf(values.getBindingNames());
        int[] slots = scope.slots(names);
        List<BindingSet> solutions = new ArrayList<>();
        values.getBindingSets().forEach(solutions::add);
        return Operators.choices(evaluation, "Values", solutions.size(), i -> {
            for (int column = 0; column < slots.length; column++) {
                if (!row.unify(slots[column], solutions.get(i).getValue(names.get(column)))) {
                    return false;
                }
            }
            return true;
        });
    }
}
