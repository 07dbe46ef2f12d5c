package dev.thence.sparql.algebra;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operator that applies to the solutions of the steps before it. See {@link Pattern.Sequence}. */
public sealed interface Step {
    /** Joins with a pattern. */
    record Join(Pattern pattern) implements Step {}

    /** {@code OPTIONAL}. The conditions see the variables of both sides. */
    record LeftJoin(Pattern pattern, List<Expression> conditions) implements Step {}

    /** {@code MINUS}. The variable for the active graph, if there is one, must agree but does not count as shared. */
    record Minus(Pattern pattern, @Nullable Variable graph) implements Step {}

    /**
     * {@code BIND}. Where the variable is bound already, a solution stays only if the value is the same or an error.
     */
    record Extend(Variable variable, Expression expression) implements Step {}

    /** Keeps the solutions for which the condition is true. */
    record Filter(Expression condition) implements Step {}

    default VarSet mentioned() {
        if (this instanceof LeftJoin optional) {
            VarSet all = optional.pattern.scope().mentioned();
            for (Expression condition : optional.conditions) {
                all = all.union(condition.variables());
            }
            return all;
        }
        if (this instanceof Extend extend) {
            return extend.expression.variables().with(extend.variable);
        }
        return this instanceof Filter filter
                ? filter.condition.variables()
                : (this instanceof Join join ? join.pattern : ((Minus) this).pattern)
                        .scope()
                        .mentioned();
    }
}
