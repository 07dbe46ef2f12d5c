package dev.thence.sparql.algebra;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the rule of {@link Pattern.Project}: what a subquery does not project occurs nowhere else. */
public final class Subqueries {
    private Subqueries() {}

    /** Gives a subquery variables of its own, of the same names, for those that it does not project. */
    public static Pattern isolate(Pattern subquery, Variables variables) {
        if (subquery instanceof Pattern.Slice slice) {
            return new Pattern.Slice(isolate(slice.input(), variables), slice.offset(), slice.limit());
        }
        if (subquery instanceof Pattern.Distinct distinct) {
            return new Pattern.Distinct(isolate(distinct.input(), variables));
        }
        Pattern input = ((Pattern.Project) subquery).input();
        List<Variable> projected = ((Pattern.Project) subquery).variables();
        VarSet hidden = input.scope().mentioned().minus(VarSet.of(projected));
        Map<Variable, Variable> renamed = new HashMap<>();
        Rewriter renaming = new Rewriter() {
            @Override
            protected Term term(Term term) {
                return term instanceof Variable variable ? variable(variable) : term;
            }

            @Override
            protected Variable variable(Variable variable) {
                return hidden.contains(variable) && variable.isNamed()
                        ? renamed.computeIfAbsent(variable, old -> variables.create(old.name()))
                        : variable;
            }
        };
        return new Pattern.Project(hidden.isEmpty() ? input : renaming.pattern(input), projected);
    }
}
