package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code BNODE(label)} gives one node for each label and solution. This pass gives each solution a blank node of its
 * own, as a second operand by which the function tells solutions apart.
 */
final class NumberSolutions extends SequencePass {
    private final Variables variables;

    NumberSolutions(Variables variables) {
        this.variables = variables;
    }

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>();
        Variable solution = null;
        for (Step step : written) {
            Expression expression = step instanceof Step.Extend extend
                    ? extend.expression()
                    : step instanceof Step.Filter filter ? filter.condition() : null;
            if (expression == null || !expression.anyPart(NumberSolutions::isLabelled)) {
                solution = expression == null ? null : solution;
                steps.add(step);
                continue;
            }
            if (solution == null) {
                solution = variables.fresh();
                steps.add(new Step.Extend(solution, new Expression.Call(Builtin.BNODE)));
            }
            Variable operand = solution;
            Expression numbered = expression.rewrite(part -> isLabelled(part)
                    ? new Expression.Call(Builtin.BNODE, part.arguments().get(0), operand)
                    : part);
            steps.add(
                    step instanceof Step.Extend extend
                            ? new Step.Extend(extend.variable(), numbered)
                            : new Step.Filter(numbered));
        }
        return steps;
    }

    private static boolean isLabelled(Expression part) {
        return part.is(Builtin.BNODE) && part.arguments().size() == 1;
    }
}
