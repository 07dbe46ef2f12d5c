package dev.thence.sparql.algebra;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition that holds only where two expressions have equal values, so that a hash join can find the rows which pass
 * it.
 */
public record Equality(Expression condition, Expression left, Expression right) {
    /** Null unless the condition is {@code =} or {@code sameTerm}, and each side's value follows from its variables. */
    public static @Nullable Equality of(Expression condition) {
        List<Expression> sides = condition.arguments();
        boolean equates = condition.is(Builtin.EQUAL)
                || condition.is(Builtin.SAMETERM)
                || (condition.is(Builtin.IN) && sides.size() == 2);
        return equates
                        && !sides.get(1).variables().isEmpty()
                        && !sides.get(0).variables().isEmpty()
                        && !condition.isVolatile()
                        && !condition.anyPart(Expression.Exists.class::isInstance)
                ? new Equality(condition, sides.get(0), sides.get(1))
                : null;
    }

    public Equality flipped() {
        return new Equality(condition, /* left= */ right, /* right= */ left);
    }
}
