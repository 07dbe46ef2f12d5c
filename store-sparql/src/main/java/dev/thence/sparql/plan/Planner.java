package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Plans patterns under one seed. {@link JoinPlanner} chooses the methods, and {@link JoinOrder} the order. */
public final class Planner {
    private static final Set<Builtin> ARITHMETIC = EnumSet.of(
            Builtin.ADD, Builtin.SUBTRACT, Builtin.MULTIPLY, Builtin.DIVIDE, Builtin.UNARY_MINUS, Builtin.ABS);

    private final PlanningContext planning;
    private final PartialPlan seed;
    private final JoinPlanner joins;
    private final IdentityMemo<Pattern, PartialPlan> alone = new IdentityMemo<>();

    /**
     * A planner for one seed.
     *
     * @param impatience how many times more the work before the first row weighs than other work, as it does under
     *     {@code EXISTS} or {@code LIMIT}
     * @param runs for how many seeds the plan is expected to run
     */
    Planner(PlanningContext planning, PartialPlan seed, double impatience, double runs) {
        this.planning = planning;
        this.seed = seed;
        this.joins = new JoinPlanner(planning, this, seed, impatience, runs);
    }

    /**
     * Plans an optimized pattern. It takes the variables that the plan needs for itself from {@code variables}, and asks for the
     * environment only to work out the bounds of a range or of a window.
     */
    public static Plan plan(
            Pattern pattern,
            QueryDataset dataset,
            Statistics statistics,
            Variables variables,
            Set<JoinMethod> methods,
            Budget budget,
            Supplier<Lookahead> environment) {
        return new Planner(
                        new PlanningContext(dataset, statistics, variables, methods, budget, environment),
                        PartialPlan.UNIT,
                        1,
                        1)
                .onSeed(pattern)
                .plan();
    }

    /** The plan whose input is the seed. */
    PartialPlan alone(Pattern pattern) {
        planning.meter.tick();
        PartialPlan known = alone.get(pattern);
        if (known == null) {
            known = onSeed(pattern);
            alone.put(pattern, known);
        }
        return known;
    }

    /** The plan that tells whether a pattern has a solution that agrees with the seed. */
    PartialPlan first(Pattern pattern) {
        return joins.inner(seed, pattern);
    }

    private PartialPlan onSeed(Pattern pattern) {
        if (pattern instanceof Pattern.Values values) {
            return PartialPlan.UNIT.joining(
                    new Operation.Values(values),
                    values.rows().size(),
                    Costs.SEEK * values.rows().size(),
                    values.scope().certain(),
                    values.scope().possible(),
                    null);
        }
        if (pattern instanceof Pattern.EachGraph each) {
            VarSet name = VarSet.EMPTY.with(each.name());
            PartialPlan inner = new Planner(
                            planning,
                            PartialPlan.seed(
                                    seed.certain().union(name), seed.possible().union(name)),
                            1,
                            JoinPlanner.GUESS)
                    .onSeed(each.pattern());
            return seed.then(
                            new Operation.EachGraph(each.name(), inner.plan()),
                            JoinPlanner.GUESS * inner.rows(),
                            JoinPlanner.GUESS * inner.cost())
                    .within(each.scope());
        }
        if (pattern instanceof Pattern.Lateral lateral) {
            return lateral(joins.inner(seed, lateral.left()), lateral.right());
        }
        return isClosed(pattern) ? modifier(seed, pattern, Long.MAX_VALUE) : continued(seed, pattern);
    }

    private PartialPlan lateral(PartialPlan left, Pattern right) {
        Scope scope = right.scope();
        VarSet correlated = scope.mentioned().intersect(left.possible().union(seed.possible()));
        PartialPlan row = PartialPlan.seed(correlated.intersect(left.certain().union(seed.certain())), correlated);
        planning.depth++;
        PartialPlan inner = new Planner(planning, row, 1, Math.max(1, left.rows())).first(right);
        planning.depth--;
        return left.joining(
                new Operation.Lateral(inner.plan(), correlated, scope.possible()),
                left.rows() * inner.rows(),
                left.rows() * (Costs.SEEK + inner.cost()),
                scope.certain(),
                scope.possible(),
                null);
    }

    /** The plan of a subquery whose innermost pattern is first joined with some rows. See {@link SidewaysPassing}. */
    PartialPlan narrowed(PartialPlan keys, Pattern subquery) {
        return modifier(keys, subquery, Long.MAX_VALUE);
    }

    /** Whether a pattern can only run on the seed. */
    static boolean isClosed(Pattern pattern) {
        return pattern instanceof Pattern.Project
                || pattern instanceof Pattern.Values
                || pattern instanceof Pattern.Group
                || pattern instanceof Pattern.Slice
                || pattern instanceof Pattern.Distinct
                || pattern instanceof Pattern.OrderBy
                || pattern instanceof Pattern.EachGraph
                || pattern instanceof Pattern.Lateral;
    }

    /** Runs a pattern that is not closed on the rows so far. */
    PartialPlan continued(PartialPlan input, Pattern pattern) {
        if (pattern instanceof Pattern.Sequence sequence) {
            return sequence(input, sequence.steps());
        }
        if (!(pattern instanceof Pattern.Union union)) {
            return joins.leaf(input, pattern);
        }
        List<Plan> branches = new ArrayList<>();
        double rows = 0;
        double cost = 0;
        for (Pattern branch : union.branches()) {
            PartialPlan planned = joins.inner(input.asInput(true), branch);
            branches.add(planned.plan());
            rows += planned.rows();
            cost += planned.cost();
        }
        return input.joining(
                        new Operation.Union(branches),
                        rows,
                        cost,
                        union.scope().certain(),
                        union.scope().possible(),
                        null)
                .sorted(VarSet.EMPTY);
    }

    PartialPlan sequence(PartialPlan input, List<Step> steps) {
        PartialPlan plan = input;
        JoinOrder block = new JoinOrder(planning, joins, plan);
        for (Step step : steps) {
            planning.meter.tick();
            if (block.take(step)) {
                continue;
            }
            plan = block.finish();
            if (step instanceof Step.Join join) {
                plan = joins.inner(plan, join.pattern());
            } else if (step instanceof Step.LeftJoin optional) {
                plan = joins.left(plan, optional.pattern(), optional.conditions());
            } else if (step instanceof Step.Minus minus) {
                plan = joins.minus(plan, minus);
            } else if (step instanceof Step.Extend extend) {
                plan = extend(plan, extend);
            } else {
                plan = joins.filters.filter(plan, ((Step.Filter) step).condition());
            }
            block = new JoinOrder(planning, joins, plan);
        }
        return block.finish();
    }

    private PartialPlan extend(PartialPlan input, Step.Extend extend) {
        FilterPlanner.Lifted lifted = joins.filters.lift(input, extend.expression());
        VarSet variable = VarSet.EMPTY.with(extend.variable());
        boolean certain = extend.expression() instanceof Constant
                || (extend.expression() instanceof Variable source
                        && input.certain().contains(source));
        return lifted.plan()
                .joining(
                        new Operation.Extend(extend.variable(), lifted.expression()),
                        input.rows(),
                        Costs.of(extend.expression()) * input.rows(),
                        certain ? variable : VarSet.EMPTY,
                        variable,
                        null);
    }

    /**
     * Plans a layer of a query or subquery, of whose rows only the first {@code wanted} will be read. It starts from
     * the seed, or from keys.
     */
    private PartialPlan modifier(PartialPlan start, Pattern pattern, long wanted) {
        if (pattern instanceof Pattern.Slice slice) {
            long end = slice.offset() + slice.limit() < 0 ? Long.MAX_VALUE : slice.offset() + slice.limit();
            PartialPlan input = modifier(start, slice.input(), end);
            return input.then(
                    new Operation.Slice(slice.offset(), slice.limit()),
                    Math.min(input.rows(), (double) slice.limit()),
                    0);
        }
        if (pattern instanceof Pattern.Project project) {
            return modifier(start, project.input(), wanted).within(project.scope());
        }
        if (pattern instanceof Pattern.OrderBy order) {
            PartialPlan all = modifier(start, order.input(), Long.MAX_VALUE);
            boolean seeks = wanted < Long.MAX_VALUE && start.unit() && start.isSeed();
            return sort(seeks ? new TopPlanner(planning, this).forOrder(order, wanted, all) : all, order, wanted);
        }
        if (pattern instanceof Pattern.Distinct distinct) {
            VarSet kept = distinct.scope().possible();
            if (distinct.input() instanceof Pattern.Project project
                    && project.input() instanceof Pattern.OrderBy order) {
                // Where the sort needs nothing that is projected away, it has fewer rows to sort if it comes second.
                return order.keys().stream().allMatch(key -> kept.contains(key.variable()))
                        ? sort(distinct(modifier(start, order.input(), Long.MAX_VALUE), kept), order, wanted)
                                .within(project.scope())
                        : distinct(modifier(start, project, Long.MAX_VALUE), kept);
            }
            return distinct(
                    modifier(
                            start,
                            distinct.input(),
                            distinct.input() instanceof Pattern.OrderBy ? Long.MAX_VALUE : wanted),
                    kept);
        }
        if (pattern instanceof Pattern.Group group) {
            PartialPlan all = innermost(start, group.input());
            boolean seeks = start.unit() && start.isSeed();
            return group(seeks ? new TopPlanner(planning, this).forGroup(group, all) : all, group)
                    .within(group.scope());
        }
        if (!start.isSeed()) {
            return innermost(start, pattern);
        }
        PartialPlan all = joins.inner(seed, pattern);
        double surplus = all.rows() / Math.max(1, (double) wanted);
        return surplus > 2 && all.cost() > 10 * Costs.HASH_TABLE
                ? new Planner(planning, seed, surplus, 1).joins.inner(seed, pattern)
                : all;
    }

    private PartialPlan innermost(PartialPlan start, Pattern pattern) {
        if (start.isSeed() || !SidewaysPassing.passable(pattern).containsAll(start.certain())) {
            return joins.inner(start, pattern);
        }
        Pattern first = SidewaysPassing.leadingSubquery(pattern);
        if (first == null) {
            return narrowed(start, pattern);
        }
        List<Step> steps = ((Pattern.Sequence) pattern).steps();
        return sequence(narrowed(start, first), steps.subList(1, steps.size()));
    }

    private static PartialPlan sort(PartialPlan input, Pattern.OrderBy order, long wanted) {
        return input.then(new Operation.Sort(order.keys(), wanted), input.rows(), Costs.SEEK * input.rows())
                .sorted(VarSet.EMPTY);
    }

    private static PartialPlan distinct(PartialPlan input, VarSet variables) {
        return input.then(
                new Operation.Distinct(variables), input.combinations(variables), Costs.HASH_ROW * input.rows());
    }

    private PartialPlan group(PartialPlan rows, Pattern.Group group) {
        PartialPlan input = rows;
        List<Aggregate> aggregates = new ArrayList<>();
        for (Aggregate aggregate : group.aggregates()) {
            List<Expression> arguments = new ArrayList<>();
            for (Expression argument : aggregate.arguments()) {
                Expression plain = argument;
                if (!(argument instanceof Variable) && !isSumOfColumns(aggregate)) {
                    plain = planning.variables.fresh();
                    input = extend(input, new Step.Extend((Variable) plain, argument));
                }
                arguments.add(plain);
            }
            boolean countsRows = aggregate.kind() == Aggregate.Kind.COUNT
                    && !aggregate.distinct()
                    && arguments.get(0) instanceof Variable counted
                    && input.certain().contains(counted);
            aggregates.add(
                    countsRows
                            ? new Aggregate(aggregate.variable(), Aggregate.Kind.COUNT_ROWS, false, List.of(), "")
                            : aggregate.withArguments(arguments));
        }
        VarSet keys = VarSet.of(group.keys());
        if (!aggregates.isEmpty()
                && aggregates.stream()
                        .allMatch(each -> each.distinct()
                                && each.arguments().equals(aggregates.get(0).arguments()))) {
            input = distinct(
                    input, keys.union(VarSet.of(Lists.map(aggregates.get(0).arguments(), Term.class::cast))));
            aggregates.replaceAll(
                    each -> new Aggregate(each.variable(), each.kind(), false, each.arguments(), each.parameter()));
        }
        double groups = keys.isEmpty() ? 1 : input.combinations(keys);
        return input.then(new Operation.Group(group.keys(), aggregates), groups, Costs.HASH_ROW * input.rows())
                .sorted(VarSet.EMPTY);
    }

    /** Whether an aggregate sums plain arithmetic. It then works that out itself, with no term made for each row. */
    private static boolean isSumOfColumns(Aggregate aggregate) {
        return (aggregate.kind() == Aggregate.Kind.SUM || aggregate.kind() == Aggregate.Kind.AVG)
                && !aggregate.distinct()
                && !aggregate
                        .arguments()
                        .get(0)
                        .anyPart(part -> !(part instanceof Term
                                || (part instanceof Expression.Call call && ARITHMETIC.contains(call.operator()))));
    }
}
