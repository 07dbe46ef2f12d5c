package dev.thence.sparql.plan;

import static java.util.Objects.requireNonNullElse;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.SpatialCondition;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Joins a pattern through the index of geometries. The index binds one of the pattern's variables to the literals that may pass a spatial
 * condition, and the pattern is then joined with those as with any other rows. The exact test waits for the joins that only drop rows, as the
 * index has the geometries of all kinds of things, and those of the wrong kind may be large.
 */
final class SpatialJoin {
    /** One window's candidates are held in the heap, so a window with more is left to a scan. */
    private static final long MAX_CANDIDATES = Runtime.getRuntime().maxMemory() / 128;

    private final PlanningContext planning;
    private final Planner planner;
    private final JoinPlanner joins;

    SpatialJoin(PlanningContext planning, Planner planner, JoinPlanner joins) {
        this.planning = planning;
        this.planner = planner;
        this.joins = joins;
    }

    /** The search that would bind a variable of a pattern which the rows so far leave open, or null. */
    Operation.@Nullable SpatialSearch search(PartialPlan input, Pattern pattern, SpatialCondition condition) {
        for (int position = 0; position < 2 && planning.allows(JoinMethod.SPATIAL); position++) {
            Variable sought = condition.sought(position);
            if (sought != null && !input.possible().contains(sought) && bindsToStored(pattern, sought)) {
                Operation.SpatialSearch search =
                        new Operation.SpatialSearch(condition, position, planning.variableOf(condition.call()));
                return requireNonNullElse(planning.knownCandidates(search), 0L) > MAX_CANDIDATES ? null : search;
            }
        }
        return null;
    }

    /** Whether each solution has a term of the store for a variable. The index lacks the geometries that a query computes. */
    private static boolean bindsToStored(Pattern pattern, Variable variable) {
        if (!pattern.scope().certain().contains(variable)) {
            return false;
        }
        if (pattern instanceof Pattern.Sequence sequence) {
            return sequence.steps().stream()
                    .anyMatch(step -> step instanceof Step.Join join && bindsToStored(join.pattern(), variable));
        }
        if (pattern instanceof Pattern.Union union) {
            return union.branches().stream().allMatch(branch -> bindsToStored(branch, variable));
        }
        Pattern input = pattern instanceof Pattern.Project project
                ? project.input()
                : pattern instanceof Pattern.Distinct distinct ? distinct.input() : null;
        return input == null ? pattern instanceof Pattern.Triple : bindsToStored(input, variable);
    }

    /** Unless it is for real, the plan is only good for comparing orders. */
    PartialPlan plan(PartialPlan input, Pattern pattern, Operation.SpatialSearch search, boolean forReal) {
        Long counted = planning.knownCandidates(search);
        // Each row might find one geometry, or its share of them all. The guess lies between those.
        double each = counted != null
                ? counted
                : Math.max(1, Math.sqrt(planner.alone(pattern).rows() / Math.max(1, input.rows())));
        VarSet bound = VarSet.EMPTY.with(search.sought());
        PartialPlan found = input.joining(
                search,
                input.rows() * each,
                input.rows() * (Costs.WINDOW + Costs.CANDIDATE * each),
                bound,
                bound.with(search.passed()),
                null);
        PartialPlan ordered = found.sorted(input.unit() ? bound : input.ascending());
        return forReal ? joins.inner(ordered, pattern) : joins.estimate(ordered, pattern);
    }

    /** The search with which a plan goes on from an earlier one, if it does. */
    @SuppressWarnings("ReferenceEquality") // A plan links to the very object that it goes on from.
    static Operation.@Nullable SpatialSearch searchAfter(PartialPlan earlier, PartialPlan plan) {
        PartialPlan step = plan;
        while (step != null && step.before() != earlier) {
            step = step.before();
        }
        return step != null && step.last() instanceof Operation.SpatialSearch search ? search : null;
    }

    /** Whether the test of a search's candidates may wait until a further pattern has been joined. */
    boolean mayWaitFor(PartialPlan input, Pattern pattern) {
        return pattern instanceof Pattern.Triple
                && joins.estimate(input, pattern).rows() <= 2 * input.rows();
    }

    static PartialPlan test(PartialPlan input, Operation.SpatialSearch search) {
        return input.then(new Operation.SpatialTest(search), input.rows(), Costs.EXPRESSION * input.rows());
    }

    /**
     * Has the index count the candidates of a plan's constant windows, and says whether there were any still to count. It is asked only now
     * that a plan would use it, so a query that can do without the index does not have it built.
     */
    boolean countWindows(PartialPlan plan) {
        boolean counted = false;
        for (PartialPlan part = plan; part != null; part = part.before()) {
            if (part.last() instanceof Operation.SpatialSearch search
                    && search.given().isEmpty()
                    && planning.knownCandidates(search) == null) {
                planning.countCandidates(search);
                counted = true;
            }
        }
        return counted;
    }
}
