package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Variable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the shapes of conditions that several passes look for. */
final class Conditions {
    /** A test of whether a variable is equal to one of some constants. */
    record OneOf(Variable variable, List<Constant> constants) {}

    private Conditions() {}

    static @Nullable OneOf oneOf(Expression test) {
        List<Expression> operands = test.arguments();
        if (test.is(Builtin.EQUAL)
                && operands.get(0) instanceof Constant constant
                && operands.get(1) instanceof Variable variable) {
            return new OneOf(variable, List.of(constant));
        }
        if (!(test.is(Builtin.EQUAL) || test.is(Builtin.IN)) || !(operands.get(0) instanceof Variable variable)) {
            return null;
        }
        List<Expression> list = operands.subList(1, operands.size());
        return !list.isEmpty() && list.stream().allMatch(Constant.class::isInstance)
                ? new OneOf(variable, Lists.map(list, Constant.class::cast))
                : null;
    }
}
