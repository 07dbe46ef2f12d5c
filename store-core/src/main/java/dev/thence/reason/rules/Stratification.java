package dev.thence.reason.rules;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses a program in which a rule's conclusions can lead back to its own negation, or to its own making of terms. */
final class Stratification {
    /** A rule whose conclusion can follow from that of the one before. */
    private record Step(Instance instance, @Nullable Step before) {}

    private Stratification() {}

    static void check(Program program, RuleTerms terms) {
        for (Instance instance : program.rules.stream().anyMatch(rule -> rule.is(Rule.Trait.USERS))
                ? program.instances
                : Set.<Instance>of()) {
            if (instance.rule.is(Rule.Trait.MAKES_TERMS)
                    || instance.rule.body.stream().anyMatch(Goal.Absent.class::isInstance)) {
                search(program, instance, terms);
            }
        }
    }

    private static Triple conclusion(Instance instance) {
        Goal.Match head = requireNonNull(instance.rule.head);
        return new Triple(instance.bindings[head.s()], instance.bindings[head.p()], instance.bindings[head.o()]);
    }

    private static boolean feeds(Triple conclusion, PatternIndex.Entry premise) {
        long[] fixed = premise.instance().bindings;
        return agree(conclusion.s(), fixed[premise.pattern().s()])
                && agree(conclusion.o(), fixed[premise.pattern().o()]);
    }

    private static boolean agree(long a, long b) {
        return a == b || a == Scan.ANY || b == Scan.ANY;
    }

    private static void search(Program program, Instance start, RuleTerms terms) {
        Set<Instance> seen = new HashSet<>();
        Set<Triple> followed = new HashSet<>();
        Deque<Step> open = new ArrayDeque<>(List.of(new Step(start, null)));
        while (!open.isEmpty()) {
            Step step = open.remove();
            Triple conclusion = conclusion(step.instance);
            Goal.Match head = requireNonNull(step.instance.rule.head);
            // That each name is the same as itself leads nowhere.
            boolean reflexive = conclusion.p() == program.sameAs && head.s() == head.o();
            if (!reflexive && !followed.add(conclusion)) {
                continue;
            }
            if (program.negated.matching(conclusion.p(), conclusion.o()).stream()
                    .anyMatch(each -> each.instance().equals(start) && feeds(conclusion, each))) {
                throw refusal(step, "its own NOT, so the rules are not stratified", terms);
            }
            // A cycle may pass through other rules' negations too.
            for (PatternIndex.Entry negated : program.negated.matching(conclusion.p(), conclusion.o())) {
                if (feeds(conclusion, negated) && seen.add(negated.instance())) {
                    open.add(new Step(negated.instance(), step));
                }
            }
            for (PatternIndex.Entry premise : program.premises.matching(conclusion.p(), conclusion.o())) {
                Rule rule = premise.instance().rule;
                boolean idle = (reflexive && !rule.is(Rule.Trait.USERS))
                        || (rule.is(Rule.Trait.REPLACES) && !premise.pattern().edge());
                if (idle || !feeds(conclusion, premise)) {
                    continue;
                }
                if (premise.instance().equals(start) && rule.is(Rule.Trait.MAKES_TERMS)) {
                    throw refusal(step, "itself, and a rule that makes new terms may not be recursive", terms);
                }
                if (seen.add(premise.instance())) {
                    open.add(new Step(premise.instance(), step));
                }
            }
        }
    }

    private static InputException refusal(Step last, String target, RuleTerms terms) {
        Deque<String> cycle = new ArrayDeque<>();
        String name = "";
        for (Step step = last; step != null; step = step.before) {
            name = step.instance.rule.name;
            cycle.push("\n  " + name + " concludes " + Wording.of(conclusion(step.instance), terms));
        }
        return new InputException(
                "what the rule " + name + " concludes can lead back to " + target + ":" + String.join("", cycle));
    }
}
