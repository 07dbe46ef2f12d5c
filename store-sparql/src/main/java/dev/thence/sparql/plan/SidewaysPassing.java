package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import org.jspecify.annotations.Nullable;

/**
 * Sideways information passing: gives a subquery the terms that the rows so far bind, so that it works out only the
 * solutions that can join with them. That keeps the meaning if the subquery always binds the variable, groups by it if
 * it groups at all, and has no {@code LIMIT}.
 */
final class SidewaysPassing {
    /** The subquery is run again for each batch of the input, which has at most so many rows. */
    private static final double BATCH_ROWS = 1024;
    /** Each level plans its subquery in two ways. */
    private static final int MAX_DEPTH = 3;

    private SidewaysPassing() {}

    /** The variables that may be passed into a pattern. None unless it is a subquery, or starts with one. */
    static VarSet passable(Pattern pattern) {
        Pattern first = leadingSubquery(pattern);
        return first != null ? passable(first) : Planner.isClosed(pattern) ? through(pattern) : VarSet.EMPTY;
    }

    /** The subquery or the grouping that a sequence starts with, as {@code HAVING} does, or null. */
    static @Nullable Pattern leadingSubquery(Pattern pattern) {
        return pattern instanceof Pattern.Sequence sequence
                        && !sequence.steps().isEmpty()
                        && sequence.steps().get(0) instanceof Step.Join first
                        && Planner.isClosed(first.pattern())
                ? first.pattern()
                : null;
    }

    private static VarSet through(Pattern pattern) {
        Pattern input = pattern instanceof Pattern.Project project
                ? project.input()
                : pattern instanceof Pattern.Distinct distinct
                        ? distinct.input()
                        : pattern instanceof Pattern.OrderBy order
                                ? order.input()
                                : pattern instanceof Pattern.Group group ? group.input() : null;
        if (input != null) {
            return through(input).intersect(pattern.scope().certain());
        }
        return Planner.isClosed(pattern) ? VarSet.EMPTY : pattern.scope().certain();
    }

    /**
     * The plan whose input is the distinct combinations of the passed variables. Null unless it is far cheaper than the
     * whole subquery.
     */
    static @Nullable PartialPlan plan(
            PlanningContext planning,
            Planner planner,
            PartialPlan input,
            Pattern subquery,
            VarSet passed,
            PartialPlan whole) {
        boolean forced = !planning.allows(JoinMethod.HASH);
        if (planning.depth >= MAX_DEPTH
                || !planning.allows(JoinMethod.SEEK)
                || (!forced && whole.cost() < Costs.HASH_TABLE + 2 * Costs.SEEK * input.rows())
                || Patterns.isVolatile(subquery)
                || JoinPlanner.readsRows(subquery)) {
            return null;
        }
        planning.depth++;
        PartialPlan narrowed = planner.narrowed(input.keysOf(passed), subquery);
        planning.depth--;
        return forced || 2 * narrowed.cost() * Math.ceil(input.rows() / BATCH_ROWS) < whole.cost() ? narrowed : null;
    }
}
