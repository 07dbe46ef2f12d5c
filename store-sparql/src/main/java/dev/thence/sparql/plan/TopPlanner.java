package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.expr.ValueRange;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans {@code ORDER BY ... LIMIT}, {@code MIN} and {@code MAX} as seeks from one end of a predicate's objects. The rest of the
 * pattern then runs on those few matches, and on more only if too few rows come of them.
 */
final class TopPlanner {
    private final PlanningContext planning;
    private final Planner planner;

    TopPlanner(PlanningContext planning, Planner planner) {
        this.planning = planning;
        this.planner = planner;
    }

    /** A plan for rows among which are the first so many of an order. It is the usual one, unless seeks cost less. */
    PartialPlan forOrder(Pattern.OrderBy order, long wanted, PartialPlan usual) {
        Pattern.SortKey key = order.keys().get(0);
        PartialPlan top = seek(
                order.input(),
                key.variable(),
                key.descending(),
                wanted,
                order.keys().size() > 1,
                usual);
        return top == null ? usual : cheaper(usual, top);
    }

    /** A plan for rows that have the same aggregates as the usual plan's. That may be few rows if all are extremes. */
    PartialPlan forGroup(Pattern.Group group, PartialPlan usual) {
        List<Plan> branches = new ArrayList<>();
        double rows = 0;
        double cost = 0;
        for (Aggregate aggregate : group.keys().isEmpty() ? group.aggregates() : List.<Aggregate>of()) {
            boolean descending = aggregate.kind() == Aggregate.Kind.MAX;
            PartialPlan top = (descending || aggregate.kind() == Aggregate.Kind.MIN)
                            && aggregate.arguments().get(0) instanceof Variable variable
                    ? seek(group.input(), variable, descending, 1, false, usual)
                    : null;
            if (top == null) {
                return usual;
            }
            branches.add(top.plan());
            rows += top.rows();
            cost += top.cost();
        }
        Operation all =
                branches.size() == 1 ? branches.get(0).nodes().get(0).operation() : new Operation.Union(branches);
        return branches.isEmpty()
                ? usual
                : cheaper(usual, PartialPlan.UNIT.joining(all, rows, cost, usual.certain(), usual.possible(), null));
    }

    private PartialPlan cheaper(PartialPlan usual, PartialPlan top) {
        return !planning.allows(JoinMethod.SEEK) || top.cost() < (usual.cost() + Costs.HASH_ROW * usual.rows()) / 2
                ? top
                : usual;
    }

    private @Nullable PartialPlan seek(
            Pattern pattern, Variable variable, boolean descending, long wanted, boolean allTies, PartialPlan usual) {
        List<Step> steps = new ArrayList<>(
                pattern instanceof Pattern.Sequence sequence ? sequence.steps() : List.of(new Step.Join(pattern)));
        int position = leading(steps, variable);
        if (position < 0 || usual.rows() < 1 || Patterns.isVolatile(pattern) || JoinPlanner.readsRows(pattern)) {
            return null;
        }
        Pattern.Triple triple = (Pattern.Triple) ((Step.Join) steps.remove(position)).pattern();
        List<Expression> conditions = new ArrayList<>();
        for (Step step : steps.subList(position, steps.size())) {
            if (step instanceof Step.Filter filter
                    && filter.condition().variables().size() == 1
                    && ValueRange.limits(filter.condition(), variable)) {
                conditions.add(filter.condition());
            }
        }
        ObjectRange range = planning.narrow(triple, conditions);
        Statistics.Matches matches = planning.matches(range.pattern());
        double windows = 2.0 * range.intervals();
        double read = Math.min(
                matches.rows(), range.untested() + windows * wanted * Math.max(1, matches.rows() / usual.rows()));
        VarSet bound = triple.scope().certain();
        Operation.RangeSeek seek = new Operation.RangeSeek(triple, conditions);
        PartialPlan first = PartialPlan.UNIT.joining(seek, read, 0, bound, bound, matches);
        planning.depth++;
        PartialPlan rest = planner.sequence(first.asInput(false), steps);
        planning.depth--;
        return PartialPlan.UNIT.joining(
                new Operation.TopSeek(seek, descending, wanted, allTies, rest.plan()),
                rest.rows(),
                windows * (Costs.START + matches.tables() * Costs.SEEK) + Costs.ROW * read + rest.cost(),
                usual.certain(),
                usual.possible(),
                null);
    }

    /** The position of a triple pattern that has the variable as its object and may come first, or -1. */
    private int leading(List<Step> steps, Variable variable) {
        VarSet certain = VarSet.EMPTY;
        for (int position = 0; position < steps.size(); position++) {
            Step step = steps.get(position);
            if (step instanceof Step.Join join) {
                if (join.pattern() instanceof Pattern.Triple triple
                        && triple.object().equals(variable)
                        && planning.maySeekByValue(triple)) {
                    return position;
                }
                certain = certain.union(join.pattern().scope().certain());
            } else if (!(step instanceof Step.Filter filter
                    && certain.containsAll(filter.condition().variables()))) {
                return -1;
            }
        }
        return -1;
    }
}
