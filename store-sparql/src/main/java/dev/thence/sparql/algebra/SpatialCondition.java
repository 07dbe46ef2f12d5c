package dev.thence.sparql.algebra;

import dev.thence.geometry.Relation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition that holds only where two geometries meet or lie near each other, so that an index can find the one from the other.
 *
 * @param call the relation or the distance, whose first two arguments are the geometries
 * @param limit what a distance must be below, or null for a relation
 * @param inclusive whether the distance may also equal the limit
 */
public record SpatialCondition(
        Expression condition,
        Expression.FunctionCall call,
        @Nullable Expression limit,
        boolean inclusive) {
    /** Null unless it is such a condition, and its value follows from its variables. */
    public static @Nullable SpatialCondition of(Expression condition) {
        SpatialCondition found = recognised(condition);
        return found == null || condition.isVolatile() || condition.anyPart(Expression.Exists.class::isInstance)
                ? null
                : found;
    }

    private static @Nullable SpatialCondition recognised(Expression condition) {
        List<Expression> sides = condition.arguments();
        boolean below = condition.is(Builtin.LESS) || condition.is(Builtin.LESS_OR_EQUAL);
        if (below || condition.is(Builtin.GREATER) || condition.is(Builtin.GREATER_OR_EQUAL)) {
            return sides.get(below ? 0 : 1) instanceof Expression.FunctionCall call && GeoSparql.isDistance(call)
                    ? new SpatialCondition(
                            condition,
                            call,
                            sides.get(below ? 1 : 0),
                            condition.is(Builtin.LESS_OR_EQUAL) || condition.is(Builtin.GREATER_OR_EQUAL))
                    : null;
        }
        Expression test = condition.is(Builtin.EQUAL) && sides.get(1).equals(Constant.TRUE) ? sides.get(0) : condition;
        return test instanceof Expression.FunctionCall call && needsContact(call)
                ? new SpatialCondition(condition, call, null, false)
                : null;
    }

    private static boolean needsContact(Expression.FunctionCall call) {
        String name = GeoSparql.localName(call);
        List<Expression> arguments = call.arguments();
        if (name.equals("relate")) {
            return arguments.size() == 3
                    && arguments.get(2) instanceof Constant pattern
                    && Relation.needsContact(pattern.value().stringValue());
        }
        Relation relation = name.isEmpty() ? null : Relation.named(name);
        return relation != null && arguments.size() == 2 && relation.needsContact();
    }

    /** The variable that an index could bind, as the first or the second geometry. It must occur nowhere else in the condition. */
    public @Nullable Variable sought(int position) {
        if (!(call.arguments().get(position) instanceof Variable variable)
                || (limit != null && limit.variables().contains(variable))) {
            return null;
        }
        return call.arguments().stream()
                                .filter(argument -> argument.variables().contains(variable))
                                .count()
                        == 1
                ? variable
                : null;
    }
}
