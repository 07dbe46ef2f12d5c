package dev.thence.reason.rules.model;

import dev.thence.reason.rdfs.Triple;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One application of a rule.
 *
 * @param premises in the order in which the rule has them
 * @param absent the patterns that its negations found no match for, with {@code Scan.ANY} for their own variables
 */
public record Derivation(String rule, List<Triple> premises, List<Triple> absent) {
    public static Derivation of(Instance instance, long[] slots) {
        Rule rule = instance.rule;
        if (rule.is(Rule.Trait.AXIOMATIC)) {
            return new Derivation(rule.name, List.of(), List.of());
        }
        List<Triple> guard = guard(instance);
        List<Triple> premises = triples(rule.body, slots);
        // In rdfs5 and rdfs11 it is the second premise that is the edge.
        premises.addAll(rule.is(Rule.Trait.RDFS) && rule.is(Rule.Trait.PATH) ? premises.size() : 0, guard);
        List<Triple> absent = new ArrayList<>();
        rule.body.forEach(goal ->
                absent.addAll(goal instanceof Goal.Absent negation ? triples(negation.goals(), slots) : List.of()));
        return new Derivation(rule.name, premises, absent);
    }

    /** The triples of the schema that an instance was compiled from. */
    public static List<Triple> guard(Instance instance) {
        List<Triple> guard = triples(instance.rule.guard, instance.bindings);
        if (instance.list != null) {
            guard.addAll(instance.list.triples());
        }
        return guard;
    }

    private static List<Triple> triples(List<Goal> goals, long[] slots) {
        List<Triple> triples = new ArrayList<>();
        for (Goal goal : goals) {
            Goal.Match pattern = Rule.premise(goal);
            if (pattern != null && !(goal instanceof Goal.SameValue && slots[pattern.s()] == slots[pattern.o()])) {
                triples.add(new Triple(slots[pattern.s()], slots[pattern.p()], slots[pattern.o()]));
            }
        }
        return triples;
    }

    public String wording(RuleTerms terms) {
        return "The rule " + rule + " concludes one such triple from:"
                + premises.stream()
                        .map(premise -> "\n  " + Wording.of(premise, terms))
                        .collect(Collectors.joining());
    }
}
