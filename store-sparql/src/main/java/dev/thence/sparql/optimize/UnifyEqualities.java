package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.budget.Budget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Turns {@code FILTER(?a = ?b)} over joins into a join on one variable. That is right for {@code sameTerm}, and for
 * {@code =} if either variable cannot be a literal, as only literals are equal without being the same term.
 */
final class UnifyEqualities extends SequencePass {
    private final Predicate<Pattern.Triple> hasNoLiterals;

    private final Budget budget;

    UnifyEqualities(Predicate<Pattern.Triple> hasNoLiterals, Budget budget) {
        this.budget = budget;
        this.hasNoLiterals = hasNoLiterals;
    }

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>(written);
        List<Step> copies = new ArrayList<>();
        int end = 0;
        for (;
                end < steps.size() && (steps.get(end) instanceof Step.Join || steps.get(end) instanceof Step.Filter);
                end++) {
            if (steps.get(end) instanceof Step.Filter filter
                    && (filter.condition().is(Builtin.SAMETERM)
                            || filter.condition().is(Builtin.EQUAL))
                    && filter.condition().arguments().get(0) instanceof Variable kept
                    && filter.condition().arguments().get(1) instanceof Variable merged
                    && !kept.equals(merged)
                    && mayMerge(steps, end, kept, merged, filter.condition().is(Builtin.SAMETERM))) {
                steps.remove(end--);
                Rewriter renaming = renaming(merged, kept);
                for (int i = 0; i < endOfJoins(steps); i++) {
                    steps.set(
                            i,
                            ((Pattern.Sequence) renaming.pattern(new Pattern.Sequence(List.of(steps.get(i)))))
                                    .steps()
                                    .get(0));
                }
                copies.add(0, new Step.Extend(merged, kept));
            }
        }
        steps.addAll(end, copies);
        return steps;
    }

    private static int endOfJoins(List<Step> steps) {
        int end = 0;
        while (end < steps.size() && (steps.get(end) instanceof Step.Join || steps.get(end) instanceof Step.Filter)) {
            end++;
        }
        return end;
    }

    private boolean mayMerge(List<Step> steps, int filter, Variable kept, Variable merged, boolean sameTerm) {
        budget.check();
        VarSet both = VarSet.EMPTY.with(kept).with(merged);
        VarSet certain = VarSet.EMPTY;
        boolean byIdentity = sameTerm;
        for (int i = 0, end = endOfJoins(steps); i < end; i++) {
            VarSet mentioned = steps.get(i).mentioned().intersect(both);
            if (steps.get(i) instanceof Step.Join join && !mentioned.isEmpty()) {
                Pattern pattern = join.pattern();
                if (!pattern.scope().certain().containsAll(mentioned)
                        || (mentioned.size() == 2 && !(pattern instanceof Pattern.Triple))
                        || Patterns.anyPart(pattern, Pattern.Service.class::isInstance)) {
                    return false;
                }
                certain = i < filter ? certain.union(mentioned) : certain;
                byIdentity = byIdentity || isResource(kept, pattern) || isResource(merged, pattern);
            } else if (!certain.containsAll(mentioned)) {
                return false;
            }
        }
        return byIdentity;
    }

    /**
     * Whether no solution of a pattern has a literal for the variable. Stored subjects and predicates never are one.
     */
    private boolean isResource(Variable variable, Pattern pattern) {
        if (pattern instanceof Pattern.Sequence sequence) {
            return sequence.steps().stream()
                    .anyMatch(step -> step instanceof Step.Join join && isResource(variable, join.pattern()));
        }
        if (pattern instanceof Pattern.Triple triple) {
            return triple.subject().equals(variable)
                    || triple.predicate().equals(variable)
                    || (triple.object().equals(variable) && hasNoLiterals.test(triple));
        }
        Pattern input = pattern instanceof Pattern.Project project
                ? project.input()
                : pattern instanceof Pattern.Group group
                        ? group.input()
                        : pattern instanceof Pattern.Distinct distinct ? distinct.input() : null;
        return input != null && pattern.scope().certain().contains(variable) && isResource(variable, input);
    }

    private static Rewriter renaming(Variable from, Variable to) {
        return new Rewriter() {
            @Override
            protected Term term(Term term) {
                return term.equals(from) ? to : term;
            }

            @Override
            protected Variable variable(Variable variable) {
                return variable.equals(from) ? to : variable;
            }
        };
    }
}
