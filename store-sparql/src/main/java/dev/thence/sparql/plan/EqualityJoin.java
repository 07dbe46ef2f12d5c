package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Equality;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.xsd.EqualityKeys;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a hash join on conditions such as {@code ?a = ?b}. Each side gets the keys of its value in a new variable, the
 * two are joined on that, and the conditions then judge the pairs that are left.
 */
final class EqualityJoin {
    /** A number may have three keys, so each further equality may treble the rows that are hashed. */
    private static final int MAX_EQUALITIES = 3;

    private final PlanningContext planning;
    private final Planner planner;
    private final PartialPlan seed;
    private final double impatience;
    private final double runs;

    /**
     * @param runs for how many seeds the plan is expected to run. A table that does not depend on the seed is built
     *     once for all
     */
    EqualityJoin(PlanningContext planning, Planner planner, PartialPlan seed, double impatience, double runs) {
        this.planning = planning;
        this.planner = planner;
        this.seed = seed;
        this.impatience = impatience;
        this.runs = runs;
    }

    /**
     * The join with all the equalities applied that it can use, or null if it can use none.
     *
     * @param equalities conditions that could be tested straight after the join. Those that it applies are taken out
     */
    @Nullable
    PartialPlan plan(PartialPlan input, Pattern pattern, List<Equality> equalities) {
        Scope scope = pattern.scope();
        List<Equality> used = equalities.stream()
                .flatMap(equality -> Stream.of(equality, equality.flipped())
                        .filter(each -> links(each, input, scope))
                        .limit(1))
                .limit(MAX_EQUALITIES)
                .toList();
        VarSet shared = scope.possible().intersect(input.possible());
        if (used.isEmpty() || !planning.allowsEqualityJoin(shared) || needsRows(pattern, input)) {
            return null;
        }
        PartialPlan alone = planner.alone(pattern);
        PartialPlan probe = input;
        PartialPlan build = alone;
        VarSet keys = shared.intersect(scope.certain()).intersect(input.certain());
        VarSet loose = shared.minus(keys);
        double joined = input.rowsJoined(alone, scope.possible());
        double values = 1;
        for (Equality equality : used) {
            Variable key = planning.variableOf(equality.condition());
            probe = keyed(probe, key, equality.left(), EqualityKeys.Side.LEFT);
            build = keyed(build, key, equality.right(), EqualityKeys.Side.RIGHT);
            keys = keys.with(key);
            values = Math.max(values, Math.max(distinct(input, equality.left()), distinct(alone, equality.right())));
            equalities.removeIf(each -> each.condition() == equality.condition());
        }
        joined = Math.min(joined, input.rows() * alone.rows() / values);
        boolean seeded =
                !seed.unit() && (scope.mentioned().intersects(seed.possible()) || Patterns.isVolatile(pattern));
        boolean reduced = planning.depth == 0 && seed.unit() && input.rows() < alone.rows() / 2;
        double table = Costs.HASH_TABLE + build.cost() + Costs.HASH_ROW * alone.rows();
        PartialPlan plan = probe.joining(
                new Operation.HashJoin(
                        Operation.Mode.INNER,
                        build.plan(),
                        keys,
                        loose,
                        VarSet.EMPTY,
                        VarSet.EMPTY,
                        scope.possible(),
                        seeded,
                        reduced,
                        null),
                joined,
                table * impatience / (seeded ? 1 : runs) + Costs.PROBE * input.rows() + Costs.ROW * joined,
                scope.certain(),
                scope.possible(),
                alone);
        for (Equality equality : used) {
            plan = plan.then(new Operation.Filter(equality.condition()), joined, Costs.EXPRESSION * joined);
        }
        return plan;
    }

    /** Whether the rows so far settle the left side, the pattern settles the right, and neither settles both. */
    private static boolean links(Equality equality, PartialPlan input, Scope pattern) {
        VarSet left = equality.left().variables();
        VarSet right = equality.right().variables();
        return input.certain().containsAll(left.intersect(pattern.possible()))
                && pattern.certain().containsAll(right.intersect(input.possible()))
                && left.minus(pattern.certain()).intersects(input.possible())
                && right.minus(input.certain()).intersects(pattern.possible());
    }

    private static boolean needsRows(Pattern pattern, PartialPlan input) {
        return pattern.scope().mentioned().intersects(input.possible()) && JoinPlanner.readsRows(pattern);
    }

    private static PartialPlan keyed(PartialPlan rows, Variable key, Expression side, EqualityKeys.Side which) {
        return rows.then(new Operation.EqualityKey(key, side, which), rows.rows(), 2 * Costs.EXPRESSION * rows.rows());
    }

    private static double distinct(PartialPlan rows, Expression side) {
        return Arrays.stream(side.variables().numbers())
                .mapToDouble(rows::distinct)
                .max()
                .orElse(1);
    }
}
