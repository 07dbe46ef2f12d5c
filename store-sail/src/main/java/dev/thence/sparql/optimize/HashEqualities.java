package dev.thence.sparql.optimize;

import dev.thence.limit.Budget;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Where {@code FILTER(?a = ?b)} is all that links two patterns, gives both a key that is the same for equal values. They are
 * then joined on that, not by trying every pair, and the filter stays to judge the pairs that are left.
 */
final class HashEqualities extends SequencePass {
    private static final Constant NO_KEY =
            new Constant(SimpleValueFactory.getInstance().createLiteral(""));

    private final Variables variables;

    private final Budget budget;

    HashEqualities(Variables variables, Budget budget) {
        this.budget = budget;
        this.variables = variables;
    }

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>(written);
        for (int i = 0; i < steps.size(); i++) {
            if (steps.get(i) instanceof Step.Filter filter
                    && filter.condition().is(Builtin.EQUAL)
                    && filter.condition().arguments().get(0) instanceof Variable a
                    && filter.condition().arguments().get(1) instanceof Variable b) {
                List<Step> before = steps.subList(0, i);
                int left = binder(before, a);
                int right = binder(before, b);
                if (left >= 0 && right >= 0 && !linked(before, a).contains(b)) {
                    Variable key = variables.fresh();
                    steps.set(left, keyed(steps.get(left), key, a));
                    steps.set(right, keyed(steps.get(right), key, b));
                }
            }
        }
        return steps;
    }

    /** The first of the leading joins that always binds a variable, or -1. */
    private static int binder(List<Step> steps, Variable variable) {
        for (int i = 0;
                i < steps.size() && (steps.get(i) instanceof Step.Join || steps.get(i) instanceof Step.Filter);
                i++) {
            if (steps.get(i) instanceof Step.Join join
                    && join.pattern().scope().certain().contains(variable)) {
                return i;
            }
        }
        return -1;
    }

    private VarSet linked(List<Step> steps, Variable variable) {
        VarSet linked = VarSet.EMPTY.with(variable);
        for (VarSet before = VarSet.EMPTY; !before.equals(linked); ) {
            budget.check();
            before = linked;
            for (Step step : steps) {
                linked = step instanceof Step.Join && step.mentioned().intersects(linked)
                        ? linked.union(step.mentioned())
                        : linked;
            }
        }
        return linked;
    }

    /** Numbers go by their nearest float, strings by their text, and other literals, which have many spellings, all together. */
    private static Step keyed(Step join, Variable key, Variable term) {
        Expression text = call(Builtin.STR, term);
        Expression asDouble = new Expression.FunctionCall(XSD.DOUBLE.stringValue(), List.of(term));
        Expression number = call(Builtin.ABS, new Expression.FunctionCall(XSD.FLOAT.stringValue(), List.of(asDouble)));
        Expression isString = call(
                Builtin.OR, call(Builtin.NOT_EQUAL, call(Builtin.LANG, term), NO_KEY), call(Builtin.EQUAL, term, text));
        Expression literal = call(
                Builtin.COALESCE,
                call(Builtin.IF, call(Builtin.ISNUMERIC, term), number, call(Builtin.IF, isString, text, NO_KEY)),
                NO_KEY);
        return new Step.Join(((Step.Join) join)
                .pattern()
                .then(List.of(new Step.Extend(key, call(Builtin.IF, call(Builtin.ISLITERAL, term), literal, term)))));
    }

    private static Expression call(Builtin operator, Expression... operands) {
        return new Expression.Call(operator, operands);
    }
}
