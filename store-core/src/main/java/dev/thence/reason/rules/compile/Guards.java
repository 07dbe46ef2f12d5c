package dev.thence.reason.rules.compile;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the guards that a triple of the schema bears on. Every pattern of a guard has the same subject, so the compiled rules
 * that a change can affect are those of one {@link Source}.
 */
final class Guards {

    /**
     * A rule, and the axioms that it is compiled from together.
     *
     * @param subject that of the guard's patterns, or {@link Scan#ANY} for a rule with no guard
     * @param object that of the guard's pattern if it has only one. Otherwise {@link Scan#ANY}
     */
    record Source(Rule rule, long subject, long object) {

        static Source of(Rule rule, long subject, long object) {
            boolean alone = rule.listUse == Rule.ListUse.NONE
                    && rule.guard.stream()
                                    .filter(BodyLiteral.Match.class::isInstance)
                                    .count()
                            == 1;
            return new Source(rule, subject, alone ? object : Scan.ANY);
        }

        static Source of(CompiledRule compiled) {
            return !compiled.rule.guard.isEmpty() && compiled.rule.guard.get(0) instanceof BodyLiteral.Match first
                    ? of(compiled.origin, compiled.bindings[first.s()], compiled.bindings[first.o()])
                    : new Source(compiled.origin, Scan.ANY, Scan.ANY);
        }

        long key() {
            return HashCommon.mix(HashCommon.mix(subject) + object);
        }
    }

    /** The rules by the predicates of their guards, and for {@code rdf:type} by the classes. */
    private final Long2ObjectMap<Set<Rule>> byPredicate = new Long2ObjectOpenHashMap<>();

    private final Long2ObjectMap<Set<Rule>> byClass = new Long2ObjectOpenHashMap<>();

    Guards(List<Rule> rules, RuleTerms terms) {
        for (Rule rule : rules) {
            long[] constants = rule.head == null || rule.guard.isEmpty() ? null : rule.constants(terms);
            for (BodyLiteral bodyLiteral : rule.guard) {
                if (constants != null && bodyLiteral instanceof BodyLiteral.Match pattern) {
                    boolean typed = constants[pattern.p()] == Vocabulary.TYPE;
                    (typed ? byClass : byPredicate)
                            .computeIfAbsent(constants[typed ? pattern.o() : pattern.p()], key -> new LinkedHashSet<>())
                            .add(rule);
                }
            }
        }
    }

    /** The rules whose guards have a pattern that a triple may match. */
    Set<Rule> reading(long p, long o) {
        return p == Vocabulary.TYPE ? byClass.getOrDefault(o, Set.of()) : byPredicate.getOrDefault(p, Set.of());
    }

    /** Whether a triple of this shape, with {@link Scan#ANY} for what is not known, can be part of a guard's match. */
    boolean mayRead(long p, long o) {
        return p == Scan.ANY
                || RuleCompiler.isListLink(p)
                || !reading(p, o).isEmpty()
                || (p == Vocabulary.TYPE && o == Scan.ANY && !byClass.isEmpty());
    }
}
