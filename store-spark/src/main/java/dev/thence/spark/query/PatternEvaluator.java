package dev.thence.spark.query;

import static org.apache.spark.sql.functions.lit;

import dev.thence.spark.relation.Grouping;
import dev.thence.spark.relation.Joins;
import dev.thence.spark.relation.Ordering;
import dev.thence.spark.relation.Relation;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.jspecify.annotations.Nullable;

/**
 * Turns the algebra into relations.
 *
 * <p>{@code EXISTS}, {@code LATERAL} and a subquery in {@code GRAPH ?g} run a pattern once for each outer solution. Here it
 * is run once for all of them: it starts from a {@link Seed}, and each of its solutions keeps the key of the row that it came from.
 */
final class PatternEvaluator {
    /** The different bindings that a pattern is to be run with, each with a key. */
    private record Seed(Relation rows, Variable key) {
        VarSet variables() {
            return rows.variables().without(key);
        }
    }

    private final Operators with;
    private final Joins joins;
    private final Grouping grouping;
    private final Ordering ordering;

    PatternEvaluator(Operators with) {
        this.with = with;
        this.joins = with.joins();
        this.grouping = new Grouping(with.terms(), joins, with.variables());
        this.ordering = new Ordering(with.terms(), with.variables());
    }

    Relation evaluate(Pattern pattern) {
        return evaluate(pattern, null);
    }

    private Relation evaluate(Pattern pattern, @Nullable Seed seed) {
        if (pattern instanceof Pattern.Sequence sequence) {
            return sequence(sequence.steps(), seed);
        }
        if (pattern instanceof Pattern.Union union) {
            return joins.union(Lists.map(union.branches(), branch -> evaluate(branch, seed)));
        }
        if (pattern instanceof Pattern.Lateral lateral) {
            return forEach(
                    sequence(List.of(new Step.Join(lateral.left())), seed),
                    lateral.right().scope().mentioned(),
                    each -> evaluate(lateral.right(), each),
                    joins::inner);
        }
        if (pattern instanceof Pattern.EachGraph each) {
            Relation graphs = evaluate(new Pattern.NamedGraphs(each.name()), seed);
            return forEach(graphs, each.scope().mentioned(), graph -> evaluate(each.pattern(), graph), joins::inner);
        }
        Relation own = pattern instanceof Pattern.Triple triple
                ? with.graphs().match(triple)
                : pattern instanceof Pattern.Path path
                        ? new PathSearch(with, path).match(start(seed))
                        : pattern instanceof Pattern.Values values
                                ? with.terms().values(values)
                                : pattern instanceof Pattern.NamedGraphs graphs
                                        ? with.graphs().names(graphs.name())
                                        : null;
        return own == null ? modified(pattern, seed) : seed == null ? own : joins.inner(seed.rows, own);
    }

    private Relation start(@Nullable Seed seed) {
        return seed == null ? with.terms().unit() : seed.rows;
    }

    private Relation modified(Pattern pattern, @Nullable Seed seed) {
        if (pattern instanceof Pattern.Project project) {
            return evaluate(project.input(), seed)
                    .project(VarSet.of(project.variables()).with(seed == null ? null : seed.key));
        }
        if (pattern instanceof Pattern.OrderBy order) {
            return ordering.orderBy(evaluate(order.input(), seed), order.keys());
        }
        if (pattern instanceof Pattern.Distinct distinct) {
            return ordering.distinct(evaluate(distinct.input(), seed));
        }
        if (pattern instanceof Pattern.Slice slice) {
            Relation input = evaluate(slice.input(), seed);
            return seed == null
                    ? ordering.slice(input, slice.offset(), slice.limit())
                    : ordering.sliceEach(input, List.of(seed.key), slice.offset(), slice.limit());
        }
        return group((Pattern.Group) pattern, seed);
    }

    private Relation group(Pattern.Group group, @Nullable Seed seed) {
        Relation input = evaluate(group.input(), seed);
        List<Aggregate> aggregates = new ArrayList<>();
        for (Aggregate aggregate : group.aggregates()) {
            if (aggregate.kind() == Aggregate.Kind.COUNT_ROWS
                    || aggregate.arguments().get(0) instanceof Variable) {
                aggregates.add(aggregate);
            } else {
                Variable argument = with.variables().fresh();
                input = extend(input, argument, aggregate.arguments().get(0));
                aggregates.add(aggregate.withArguments(List.of(argument)));
            }
        }
        List<Variable> keys = new ArrayList<>(group.keys());
        if (seed != null) {
            keys.add(seed.key);
        }
        return grouping.group(
                input,
                keys,
                aggregates,
                seed != null && group.keys().isEmpty() ? seed.rows.project(VarSet.EMPTY.with(seed.key)) : null);
    }

    /** Joins and filters that follow one another may be done in any order, if the filters read only what is sure to be bound. */
    private Relation sequence(List<Step> steps, @Nullable Seed seed) {
        Relation current = seed == null ? null : seed.rows;
        VarSet certain = VarSet.EMPTY;
        List<Pattern> patterns = new ArrayList<>();
        List<Expression> filters = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof Step.Join join) {
                patterns.add(join.pattern());
                certain = certain.union(join.pattern().scope().certain());
            } else if (step instanceof Step.Filter filter
                    && certain.containsAll(step.mentioned())
                    && !filter.condition().isVolatile()) {
                filters.add(filter.condition());
            } else {
                current = apply(step, joinAll(current, patterns, filters, seed), seed);
            }
        }
        return joinAll(current, patterns, filters, seed);
    }

    /** Empties the two lists. Null for the solutions so far is the one that binds nothing. */
    private Relation joinAll(
            @Nullable Relation before, List<Pattern> patterns, List<Expression> filters, @Nullable Seed seed) {
        Relation current = before;
        VarSet nodes = VarSet.EMPTY;
        while (!patterns.isEmpty()) {
            Pattern next = JoinOrder.next(patterns, current == null ? VarSet.EMPTY : current.variables());
            patterns.remove(next);
            if (current != null && next instanceof Pattern.Path path) {
                current = current.settled(with.terms().cluster());
                current = joins.inner(current, new PathSearch(with, path).match(current));
            } else {
                current = current == null ? operand(next, seed) : joins.inner(current, operand(next, seed));
            }
            nodes = next instanceof Pattern.Triple triple
                    ? nodes.with(triple.subject()).with(triple.predicate())
                    : nodes;
            for (Expression ready : List.copyOf(filters)) {
                if (current.certain().containsAll(ready.variables())) {
                    current = filter(current, ready, nodes);
                    filters.remove(ready);
                }
            }
        }
        current = current == null ? with.terms().unit() : current;
        for (Expression left : filters) {
            current = filter(current, left, nodes);
        }
        filters.clear();
        return current;
    }

    /** A pattern whose solutions are to be joined. It needs the seed only if its solutions depend on that. */
    private Relation operand(Pattern pattern, @Nullable Seed seed) {
        return evaluate(
                pattern, seed != null && pattern.scope().sensitive().intersects(seed.variables()) ? seed : null);
    }

    private Relation apply(Step step, Relation current, @Nullable Seed seed) {
        if (step instanceof Step.Filter filter) {
            return filter(current, filter.condition(), VarSet.EMPTY);
        }
        if (step instanceof Step.Extend extend) {
            return extend(current, extend.variable(), extend.expression());
        }
        if (step instanceof Step.Minus minus) {
            return minus(current, minus, seed);
        }
        Step.LeftJoin optional = (Step.LeftJoin) step;
        Relation right = operand(optional.pattern(), seed);
        if (optional.conditions().isEmpty()) {
            return joins.optional(current, right);
        }
        return forEach(
                current,
                step.mentioned().union(right.variables()),
                each -> {
                    Relation matches = joins.inner(each.rows, right);
                    for (Expression condition : optional.conditions()) {
                        matches = filter(matches, condition, VarSet.EMPTY);
                    }
                    return matches;
                },
                joins::optional);
    }

    /** A variable that the seed binds stands for a constant, and so is not one that the two sides share. */
    private Relation minus(Relation left, Step.Minus minus, @Nullable Seed seed) {
        Column share = lit(false);
        for (Variable variable : left.among(minus.pattern().scope().possible().without(minus.graph()))) {
            boolean seeded = seed != null && seed.variables().contains(variable);
            share = share.or(
                    seed != null && seeded
                            ? Joins.bothBind(variable).and(Relation.wasUnbound(seed.key, variable))
                            : Joins.bothBind(variable));
        }
        Relation right = operand(minus.pattern(), seed);
        for (Variable missing : left.among(minus.pattern().scope().possible().minus(right.variables()))) {
            right = right.with(missing, Relation.Form.ID, right.column(missing), false);
        }
        return joins.unmatched(left, right, share);
    }

    /** Works something out for each different binding of some variables, and joins it back to the solutions that have that. */
    private Relation forEach(
            Relation outer, VarSet read, Function<Seed, Relation> inner, BinaryOperator<Relation> join) {
        Variable key = with.variables().fresh();
        Relation keyed = outer.unordered()
                .settled(with.terms().cluster())
                .withKey(key, outer.unordered().among(read));
        Seed seed = new Seed(
                keyed.project(read.with(key)).distinct().settled(with.terms().cluster()), key);
        Relation joined = join.apply(keyed, inner.apply(seed));
        return joined.project(joined.variables().without(key));
    }

    private Relation filter(Relation input, Expression condition, VarSet nodes) {
        return withoutExists(
                        input, condition, (marked, plain) -> with.computing().filter(marked, plain, nodes))
                .project(input.variables());
    }

    private Relation extend(Relation input, Variable variable, Expression expression) {
        return withoutExists(
                        input, expression, (marked, plain) -> with.computing().extend(marked, variable, plain))
                .project(input.variables().with(variable));
    }

    /** Puts in the place of each {@code EXISTS} the test whether a new variable is bound, and binds that where there is a match. */
    private Relation withoutExists(
            Relation input, Expression expression, BiFunction<Relation, Expression, Relation> then) {
        Map<Variable, Pattern> marks = new LinkedHashMap<>();
        Expression plain = expression.rewrite(part -> {
            if (!(part instanceof Expression.Exists exists)) {
                return part;
            }
            Variable mark = with.variables().fresh();
            marks.put(mark, exists.pattern());
            return new Expression.Call(Builtin.BOUND, mark);
        });
        Relation marked = input;
        for (Map.Entry<Variable, Pattern> exists : marks.entrySet()) {
            marked = mark(marked, exists.getValue(), exists.getKey());
        }
        return then.apply(marked, plain);
    }

    private Relation mark(Relation input, Pattern pattern, Variable mark) {
        BiFunction<Relation, VarSet, Relation> matches =
                (found, by) -> with.computing().extend(found.project(by).distinct(), mark, Constant.TRUE);
        Scope scope = pattern.scope();
        VarSet shared = scope.mentioned().intersect(input.variables());
        return input.certain().intersect(scope.certain()).containsAll(shared)
                        && !scope.sensitive().intersects(shared)
                ? joins.optional(input, matches.apply(evaluate(pattern), shared))
                : forEach(
                        input,
                        shared,
                        seed -> matches.apply(evaluate(pattern, seed), VarSet.EMPTY.with(seed.key)),
                        joins::optional);
    }
}
