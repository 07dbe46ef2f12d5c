package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;

/**
 * RDFS gives every literal classes. Such triples are not legal RDF, and would double a closure, so they are kept only
 * for the classes from which some rule could go on to a legal one.
 */
final class LiteralTypes {
    private LiteralTypes() {}

    /** The class that an RDFS rule gives, or {@link Scan#ANY}. */
    private static long classGiven(CompiledRule compiledRule) {
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        return compiledRule.rule.is(Rule.Trait.RDFS) && compiledRule.bindings[head.p()] == Vocabulary.TYPE
                ? compiledRule.bindings[head.o()]
                : Scan.ANY;
    }

    static void restrict(List<CompiledRule> compiledRules) {
        Long2ObjectOpenHashMap<LongList> subclasses = new Long2ObjectOpenHashMap<>();
        LongArrayList useful = new LongArrayList();
        for (CompiledRule compiledRule : compiledRules) {
            long given = classGiven(compiledRule);
            for (BodyLiteral bodyLiteral :
                    compiledRule.rule.is(Rule.Trait.LEGAL) ? List.<BodyLiteral>of() : compiledRule.rule.body) {
                if (bodyLiteral instanceof BodyLiteral.Match premise
                        && compiledRule.bindings[premise.p()] == Vocabulary.TYPE) {
                    long needed = compiledRule.bindings[premise.o()];
                    if (needed == Scan.ANY && given != Vocabulary.CLASS) {
                        return;
                    }
                    if (needed != Scan.ANY) {
                        (given == Scan.ANY ? useful : subclasses.computeIfAbsent(given, key -> new LongArrayList(1)))
                                .add(needed);
                    }
                }
            }
        }
        LongOpenHashSet kept = new LongOpenHashSet();
        while (!useful.isEmpty()) {
            long type = useful.popLong();
            if (kept.add(type)) {
                useful.addAll(subclasses.getOrDefault(type, LongList.of()));
            }
        }
        compiledRules.replaceAll(each -> classGiven(each) == Scan.ANY || kept.contains(classGiven(each))
                ? each
                : new CompiledRule(each.rule, each.bindings, each.list, each.rank, false));
    }
}
