package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Splits each filter at {@code &&}, and moves the parts up to just after the last step that can change what they read.
 */
final class PlaceFilters extends SequencePass {
    @Override
    protected Step step(Step step) {
        if (!(step instanceof Step.LeftJoin optional)) {
            return super.step(step);
        }
        List<Step> inside = new ArrayList<>();
        List<Expression> across = new ArrayList<>();
        for (Expression condition : optional.conditions()) {
            for (Expression part : condition.operands(Builtin.AND)) {
                if (!part.isVolatile() && optional.pattern().scope().certain().containsAll(part.variables())) {
                    inside.add(new Step.Filter(part));
                } else {
                    across.add(part);
                }
            }
        }
        return super.step(new Step.LeftJoin(optional.pattern().then(inside), across));
    }

    @Override
    List<Step> steps(List<Step> written) {
        // Each slot holds a step that is no filter, and then the filters that follow it. The first has only filters.
        List<List<Step>> slots = new ArrayList<>(List.of(new ArrayList<>()));
        Map<Integer, Integer> lastChange = new HashMap<>();
        VarSet certain = VarSet.EMPTY;
        for (Step step : written) {
            if (step instanceof Step.Filter filter) {
                for (Expression part : filter.condition().operands(Builtin.AND)) {
                    int slot = isVolatile(part) ? slots.size() - 1 : 0;
                    for (int variable : part.variables().numbers()) {
                        slot = Math.max(slot, lastChange.getOrDefault(variable, 0));
                    }
                    slots.get(slot).add(part == filter.condition() ? step : new Step.Filter(part));
                }
                continue;
            }
            Scope own = Scope.NONE.then(step);
            for (int variable : own.possible().minus(certain).numbers()) {
                lastChange.put(variable, slots.size());
            }
            certain = certain.union(own.certain());
            slots.add(new ArrayList<>(List.of(step)));
        }
        List<Step> steps = new ArrayList<>();
        slots.forEach(steps::addAll);
        return steps;
    }

    private static boolean isVolatile(Expression condition) {
        return condition.isVolatile()
                || condition.anyPart(
                        part -> part instanceof Expression.Exists exists && Patterns.isVolatile(exists.pattern()));
    }
}
