package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;

/** Puts the values that a caller has bound in place of their variables, in subqueries too. */
final class BindGiven extends Rewriter {
    private final Map<String, Value> given;
    private final Variables variables;

    BindGiven(Map<String, Value> given, Variables variables) {
        this.given = given;
        this.variables = variables;
    }

    @Override
    protected Term term(Term term) {
        Value value = term instanceof Variable variable && variable.isNamed() ? given.get(variable.name()) : null;
        return value == null ? term : new Constant(value);
    }

    @Override
    protected Expression expression(Expression expression) {
        return super.expression(expression)
                .rewrite(part ->
                        part.is(Builtin.BOUND) && part.arguments().get(0) instanceof Constant ? Constant.TRUE : part);
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (pattern instanceof Pattern.Sequence sequence) {
            List<Step> steps = new ArrayList<>();
            for (Step step : sequence.steps()) {
                // MINUS asks which variables the two sides share, and BIND checks its variable, so for these they stay
                // bound.
                List<Step> bindings = step instanceof Step.Minus minus
                        ? bindings(minus.pattern().scope().possible())
                        : step instanceof Step.Extend extend
                                ? bindings(VarSet.EMPTY.with(extend.variable()))
                                : List.of();
                steps.addAll(bindings);
                steps.add(
                        step instanceof Step.Minus minus
                                ? new Step.Minus(pattern(minus.pattern()).then(bindings), minus.graph())
                                : step(step));
            }
            return new Pattern.Sequence(steps);
        }
        boolean takesOnlyVariables = pattern instanceof Pattern.Values || pattern instanceof Pattern.Service;
        return takesOnlyVariables ? parts(pattern).then(bindings(pattern.scope().possible())) : parts(pattern);
    }

    private List<Step> bindings(VarSet wanted) {
        List<Step> bindings = new ArrayList<>();
        for (Variable variable : variables.named(wanted)) {
            if (term(variable) instanceof Constant constant) {
                bindings.add(new Step.Join(Pattern.Values.of(variable, List.of(constant.value()))));
            }
        }
        return bindings;
    }
}
