package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Rewriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns {@code ?x = 1 || ?x = 2} into {@code ?x IN (1, 2)}, which is one lookup, and a chain of {@code !=} into
 * {@code NOT IN}.
 */
final class FoldDisjunctions extends Rewriter {
    @Override
    protected Expression expression(Expression expression) {
        return super.expression(expression)
                .rewrite(part -> part.is(Builtin.OR)
                        ? fold(part, Builtin.OR)
                        : part.is(Builtin.AND) ? fold(part, Builtin.AND) : part);
    }

    private static Expression fold(Expression chain, Builtin connective) {
        Map<Expression, List<Expression>> lists = new LinkedHashMap<>();
        List<Expression> others = new ArrayList<>();
        for (Expression operand : chain.operands(connective)) {
            Conditions.OneOf test = Conditions.oneOf(connective == Builtin.OR ? operand : negation(operand));
            if (test == null) {
                others.add(operand);
            } else {
                lists.computeIfAbsent(test.tested(), tested -> new ArrayList<>(List.of(tested)))
                        .addAll(test.constants());
            }
        }
        if (lists.size() + others.size() == chain.operands(connective).size()) {
            return chain;
        }
        List<Expression> operands = new ArrayList<>();
        for (List<Expression> list : lists.values()) {
            Expression in = new Expression.Call(Builtin.IN, list);
            operands.add(connective == Builtin.OR ? in : new Expression.Call(Builtin.NOT, in));
        }
        operands.addAll(others);
        return operands.size() == 1 ? operands.get(0) : new Expression.Call(connective, operands);
    }

    private static Expression negation(Expression test) {
        return test.is(Builtin.NOT)
                ? test.arguments().get(0)
                : test.is(Builtin.NOT_EQUAL)
                        ? new Expression.Call(Builtin.EQUAL, test.arguments())
                        : new Expression.Call(Builtin.NOT, test);
    }
}
