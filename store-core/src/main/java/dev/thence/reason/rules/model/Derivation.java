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
    public static Derivation of(CompiledRule compiledRule, long[] slots) {
        Rule rule = compiledRule.rule;
        if (rule.is(Rule.Trait.AXIOMATIC)) {
            return new Derivation(rule.name, List.of(), List.of());
        }
        List<Triple> guard = guard(compiledRule);
        List<Triple> premises = triples(rule.body, slots);
        // In rdfs5 and rdfs11 it is the second premise that must be direct.
        premises.addAll(rule.is(Rule.Trait.RDFS) && rule.is(Rule.Trait.PATH) ? premises.size() : 0, guard);
        List<Triple> absent = new ArrayList<>();
        rule.body.forEach(bodyLiteral -> absent.addAll(
                bodyLiteral instanceof BodyLiteral.Absent negation
                        ? triples(negation.bodyLiterals(), slots)
                        : List.of()));
        return new Derivation(rule.name, premises, absent);
    }

    /** The triples of the schema that a compiled rule was compiled from. */
    public static List<Triple> guard(CompiledRule compiledRule) {
        List<Triple> guard = triples(compiledRule.rule.guard, compiledRule.bindings);
        if (compiledRule.list != null) {
            guard.addAll(compiledRule.list.triples());
        }
        return guard;
    }

    private static List<Triple> triples(List<BodyLiteral> bodyLiterals, long[] slots) {
        List<Triple> triples = new ArrayList<>();
        for (BodyLiteral bodyLiteral : bodyLiterals) {
            BodyLiteral.Match pattern = Rule.premise(bodyLiteral);
            if (pattern != null
                    && !(bodyLiteral instanceof BodyLiteral.SameValue && slots[pattern.s()] == slots[pattern.o()])) {
                triples.add(new Triple(slots[pattern.s()], slots[pattern.p()], slots[pattern.o()]));
            }
        }
        return triples;
    }

    public String wording(RuleTerms terms) {
        return "The rule " + rule + " concludes one such triple from:"
                + premises.stream()
                        .map(premise -> "\n  " + TripleText.of(premise, terms))
                        .collect(Collectors.joining());
    }
}
