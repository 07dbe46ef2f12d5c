package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the shapes of conditions that several passes look for. */
final class Conditions {
    /**
     * A test of whether a variable, or an expression that gives the same each time, is equal to one of some constants.
     */
    record OneOf(Expression tested, List<Constant> constants) {}

    private Conditions() {}

    static @Nullable OneOf oneOf(Expression test) {
        List<Expression> operands = test.arguments();
        if (!test.is(Builtin.EQUAL) && !test.is(Builtin.IN)) {
            return null;
        }
        boolean flipped = test.is(Builtin.EQUAL) && operands.get(0) instanceof Constant;
        Expression tested = operands.get(flipped ? 1 : 0);
        List<Expression> list = flipped ? operands.subList(0, 1) : operands.subList(1, operands.size());
        return !list.isEmpty()
                        && list.stream().allMatch(Constant.class::isInstance)
                        && !tested.isVolatile()
                        && !tested.anyPart(Expression.Exists.class::isInstance)
                ? new OneOf(tested, Lists.map(list, Constant.class::cast))
                : null;
    }
}
