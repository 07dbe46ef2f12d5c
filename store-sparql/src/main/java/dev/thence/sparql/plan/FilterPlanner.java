package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Subqueries;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Plans conditions and other expressions. Each {@code EXISTS} in them becomes a join, or an inner plan that is run for each row. */
final class FilterPlanner {
    /** Each {@code EXISTS} is planned in two ways, so those nested deeper than this are planned in one. */
    private static final int DEEPEST_CHOICE = 6;

    /** An expression with each {@code EXISTS} replaced by a variable, and the plan that binds them. */
    record Lifted(PartialPlan plan, Expression expression) {}

    private final PlanningContext planning;
    private final JoinPlanner joins;
    private final PartialPlan seed;

    FilterPlanner(PlanningContext planning, JoinPlanner joins, PartialPlan seed) {
        this.planning = planning;
        this.joins = joins;
        this.seed = seed;
    }

    PartialPlan filter(PartialPlan input, Expression condition) {
        boolean negated = condition.is(Builtin.NOT);
        if ((negated ? condition.arguments().get(0) : condition) instanceof Expression.Exists exists) {
            return exists(input, exists.pattern(), negated ? Operation.Mode.ANTI : Operation.Mode.SEMI);
        }
        Lifted lifted = lift(input, condition);
        return test(lifted.plan, lifted.expression);
    }

    /**
     * A pattern with which a join does just what a filter does, so that a plan may start from it; or null. The filter
     * reads the given variables, and the plan that applies it has the given cost.
     */
    @Nullable
    Pattern asJoin(Expression condition, VarSet read, double cost) {
        if (read.isEmpty() || !planning.allows(JoinMethod.HASH)) {
            return null;
        }
        if (condition.is(Builtin.ISBLANK) && condition.arguments().get(0) instanceof Variable variable) {
            List<Value> all = planning.blankNodes(cost);
            return all == null ? null : Pattern.Values.of(variable, all);
        }
        if (!(condition instanceof Expression.Exists exists) || planning.depth >= DEEPEST_CHOICE / 2 || !seed.unit()) {
            return null;
        }
        Scope scope = exists.pattern().scope();
        if (!scope.certain().containsAll(read)
                || scope.sensitive().intersects(read)
                || JoinPlanner.readsRows(exists.pattern())) {
            return null;
        }
        List<Variable> kept =
                Arrays.stream(read.numbers()).mapToObj(planning.variables::get).toList();
        return Subqueries.isolate(
                new Pattern.Distinct(new Pattern.Project(exists.pattern(), kept)), planning.variables);
    }

    static PartialPlan test(PartialPlan input, Expression condition) {
        return input.then(
                new Operation.Filter(condition),
                input.rows() * Costs.selectivity(condition),
                Costs.of(condition) * input.rows());
    }

    PartialPlan exists(PartialPlan input, Pattern pattern, Operation.Mode mode) {
        if (pattern instanceof Pattern.Triple triple) {
            return joins.triple(input, triple, mode);
        }
        Variable answer = planning.variables.fresh();
        PartialPlan seeking = test(
                ask(input, pattern, answer),
                mode == Operation.Mode.SEMI ? answer : new Expression.Call(Builtin.NOT, answer));
        boolean mayHash = planning.depth < DEEPEST_CHOICE
                && !pattern.scope().sensitive().intersects(input.possible())
                && !Patterns.isVolatile(pattern)
                && !JoinPlanner.readsRows(pattern);
        if (!mayHash) {
            return seeking;
        }
        planning.depth++;
        PartialPlan hashed = joins.hashed(input, pattern, mode);
        planning.depth--;
        return planning.cheaper(seeking, JoinMethod.HASH, hashed);
    }

    private PartialPlan ask(PartialPlan input, Pattern pattern, Variable answer) {
        VarSet correlated = pattern.scope().mentioned().intersect(input.possible());
        PartialPlan row = PartialPlan.seed(correlated.intersect(input.certain()), correlated);
        planning.depth++;
        PartialPlan inner = new Planner(planning, row, JoinPlanner.GUESS, Math.max(1, input.rows())).first(pattern);
        planning.depth--;
        VarSet bound = VarSet.EMPTY.with(answer);
        double cost = Costs.START + inner.cost() / Math.max(1, inner.rows());
        return input.joining(
                new Operation.Exists(inner.plan(), correlated, answer, !Patterns.isVolatile(pattern)),
                input.rows(),
                cost * (correlated.isEmpty() ? 1 : input.rows()),
                bound,
                bound,
                null);
    }

    Lifted lift(PartialPlan input, Expression expression) {
        PartialPlan[] plan = {input};
        Expression lifted = expression.rewrite(part -> {
            if (!(part instanceof Expression.Exists exists)) {
                return part;
            }
            Variable answer = planning.variables.fresh();
            plan[0] = ask(plan[0], exists.pattern(), answer);
            return answer;
        });
        return new Lifted(plan[0], lifted);
    }
}
