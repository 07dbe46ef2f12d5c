package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.VarSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan so far, with what is known of its rows. Each longer plan shares this one, so that alternatives are cheap to
 * try.
 *
 * @param source the estimate for what the last operation joined in, if anything
 * @param bindings what the rows bind
 * @param ascending the variables whose ids ascend, at least through long stretches of the rows
 * @param unit whether the rows are just the one empty row
 */
record PartialPlan(
        @Nullable PartialPlan before,
        @Nullable Operation last,
        @Nullable Estimate source,
        VarSet sourced,
        double rows,
        double cost,
        PartialPlan.Bindings bindings,
        VarSet ascending,
        boolean unit)
        implements Estimate {
    static final PartialPlan UNIT = seed(VarSet.EMPTY, VarSet.EMPTY);
    private static final double MAX_ROWS = 1e30;

    /** @param local the variables that a pattern has bound, as opposed to only the seed */
    record Bindings(VarSet certain, VarSet possible, VarSet local) {
        Bindings with(VarSet moreCertain, VarSet morePossible) {
            return new Bindings(certain.union(moreCertain), possible.union(morePossible), local.union(morePossible));
        }
    }

    static PartialPlan seed(VarSet certain, VarSet possible) {
        return new PartialPlan(
                null,
                null,
                null,
                VarSet.EMPTY,
                1,
                0,
                new Bindings(certain, possible, VarSet.EMPTY),
                VarSet.EMPTY,
                possible.isEmpty());
    }

    /** Whether the rows are the seed itself. */
    boolean isSeed() {
        return last == null && source == null;
    }

    VarSet certain() {
        return bindings.certain;
    }

    VarSet possible() {
        return bindings.possible;
    }

    /**
     * The start of an inner plan whose input is these rows. Unless it {@code streams} them, they come numbered and in
     * parts.
     */
    PartialPlan asInput(boolean streams) {
        return new PartialPlan(null, null, this, possible(), rows, 0, bindings, ascending, unit && streams);
    }

    /** The start of an inner plan whose input is the distinct combinations that these rows have of some variables. */
    PartialPlan keysOf(VarSet variables) {
        return new PartialPlan(
                null,
                null,
                this,
                variables,
                combinations(variables),
                0,
                new Bindings(variables, variables, variables),
                VarSet.EMPTY,
                false);
    }

    /** About how many distinct combinations of some variables' terms the rows have. */
    double combinations(VarSet variables) {
        double product = 1;
        for (int variable : variables.numbers()) {
            product = product < rows ? product * distinct(variable) : product;
        }
        return Math.min(rows, product);
    }

    /** Adds an operation that binds nothing new. */
    PartialPlan then(Operation operation, double newRows, double addedCost) {
        return then(operation, newRows, addedCost, bindings, null, VarSet.EMPTY);
    }

    /** Adds an operation that joins in the rows of a pattern. */
    PartialPlan joining(
            Operation operation,
            double newRows,
            double addedCost,
            VarSet certain,
            VarSet possible,
            @Nullable Estimate joined) {
        return then(operation, newRows, addedCost, bindings.with(certain, possible), joined, possible);
    }

    private PartialPlan then(
            Operation operation,
            double newRows,
            double addedCost,
            Bindings bound,
            @Nullable Estimate joined,
            VarSet variables) {
        return new PartialPlan(
                this,
                operation,
                joined,
                variables,
                Math.min(newRows, MAX_ROWS),
                cost + addedCost,
                bound,
                ascending,
                false);
    }

    /** The same plan, known to have no rows. It may therefore be taken to bind any variables. */
    PartialPlan assuming(VarSet certain, VarSet possible) {
        return binding(bindings.with(certain.minus(certain()), possible.minus(possible())), unit);
    }

    private PartialPlan binding(Bindings bound, boolean isUnit) {
        return new PartialPlan(before, last, source, sourced, rows, cost, bound, ascending, isUnit);
    }

    /** The same rows, by another last operation. */
    PartialPlan endingIn(Operation operation) {
        return new PartialPlan(before, operation, source, sourced, rows, cost, bindings, ascending, unit);
    }

    PartialPlan sorted(VarSet variables) {
        return new PartialPlan(before, last, source, sourced, rows, cost, bindings, variables, unit);
    }

    /** The same rows, with only the variables of a subquery's scope. */
    PartialPlan within(Scope scope) {
        return binding(
                new Bindings(scope.certain(), scope.possible(), scope.possible()),
                unit && scope.possible().isEmpty());
    }

    @Override
    public double distinct(int variable) {
        double least = rows;
        for (PartialPlan part = this;
                part != null && least > 1 && part.possible().contains(variable);
                part = part.before) {
            least = Math.min(
                    least,
                    part.source != null && part.sourced.contains(variable)
                            ? part.source.distinct(variable)
                            : part.rows);
        }
        return Math.max(1, least);
    }

    /**
     * The rows of a join with others. Of two sets of terms for a shared variable, the smaller is taken to lie within
     * the larger. Variables that close a cycle are seldom independent, so only the most selective counts in full.
     */
    double rowsJoined(Estimate other, VarSet variables) {
        double pairs = rows * other.rows();
        double all = 1;
        double most = 1;
        if (pairs > 0 && variables.intersects(possible())) {
            for (int variable : variables.intersect(possible()).numbers()) {
                double theirs = other.distinct(variable);
                double terms = rows <= theirs ? theirs : Math.max(theirs, distinct(variable));
                all *= terms;
                most = Math.max(most, terms);
            }
        }
        return pairs / Math.sqrt(all * most);
    }

    Plan plan() {
        List<Plan.Node> nodes = new ArrayList<>();
        for (PartialPlan part = this; part != null && part.last != null; part = part.before) {
            nodes.add(new Plan.Node(part.last, part.rows, part.cost));
        }
        Collections.reverse(nodes);
        return new Plan(nodes);
    }
}
