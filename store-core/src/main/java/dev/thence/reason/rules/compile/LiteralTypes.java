package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * RDFS gives every literal classes. Such triples are not legal RDF, and would double a closure, so they are kept only for the classes
 * from which some rule could go on to a legal one. It is immutable.
 */
final class LiteralTypes {

    static final LiteralTypes NONE = new LiteralTypes(List.of(), LongSet.of(), LongSet.of());

    /** The rules that give a class to the objects of triples. */
    private final List<CompiledRule> ranges;

    /** The classes that those rules and the datatypes lead to. */
    private final LongSet reached;

    /** Those of them that lead to nothing but further classes of RDFS. */
    private final LongSet barren;

    private LiteralTypes(List<CompiledRule> ranges, LongSet reached, LongSet barren) {
        this.ranges = ranges;
        this.reached = reached;
        this.barren = barren;
    }

    /** The class that an RDFS rule gives, or {@link Scan#ANY}. */
    private static long classGiven(CompiledRule compiledRule) {
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        return compiledRule.rule.is(Rule.Trait.RDFS) && compiledRule.bindings[head.p()] == Vocabulary.TYPE
                ? compiledRule.bindings[head.o()]
                : Scan.ANY;
    }

    private static boolean isRange(CompiledRule compiledRule) {
        return classGiven(compiledRule) != Scan.ANY
                && compiledRule.rule.body.get(0) instanceof BodyLiteral.Match only
                && only.o() == requireNonNull(compiledRule.rule.head).s();
    }

    /** Whether a rule can make anything of a literal's classes. */
    static boolean seesLiterals(Rule rule) {
        return !rule.is(Rule.Trait.LEGAL)
                && !rule.is(Rule.Trait.USERS)
                && !rule.is(Rule.Trait.VALUES)
                && rule.need == null;
    }

    CompiledRule restricted(CompiledRule compiledRule) {
        return compiledRule.typingLiterals(!barren.contains(classGiven(compiledRule)));
    }

    boolean restrictsAs(LiteralTypes other) {
        return barren == other.barren || barren.equals(other.barren);
    }

    /** The same for a program in which some rules have been replaced. It is worked out again only if a literal can meet those. */
    LiteralTypes after(
            Collection<CompiledRule> gone, Collection<CompiledRule> come, PatternIndex premises, RuleTerms terms) {
        if (Stream.concat(gone.stream(), come.stream()).noneMatch(this::matters)) {
            return this;
        }
        Set<CompiledRule> newRanges = new LinkedHashSet<>(ranges);
        gone.forEach(each -> newRanges.remove(each.typingLiterals(true)));
        come.stream().filter(LiteralTypes::isRange).forEach(each -> newRanges.add(each.typingLiterals(true)));
        LongArrayList open = new LongArrayList(Demands.datatypes(terms));
        newRanges.forEach(each -> open.add(classGiven(each)));
        LongSet newReached = new LongOpenHashSet();
        LongArrayList useful = new LongArrayList();
        Long2ObjectMap<LongList> subclasses = new Long2ObjectOpenHashMap<>();
        while (!open.isEmpty()) {
            long type = open.popLong();
            for (PatternIndex.Entry entry :
                    newReached.add(type) ? premises.with(Vocabulary.TYPE, type) : List.<PatternIndex.Entry>of()) {
                long given = classGiven(entry.compiledRule());
                if (seesLiterals(entry.compiledRule().rule) && given == Scan.ANY) {
                    useful.add(type);
                } else if (seesLiterals(entry.compiledRule().rule)) {
                    subclasses
                            .computeIfAbsent(given, key -> new LongArrayList(1))
                            .add(type);
                    open.add(given);
                }
            }
        }
        boolean anyClassMatters = premises.with(Vocabulary.TYPE, Scan.ANY).stream()
                .anyMatch(entry -> seesLiterals(entry.compiledRule().rule)
                        && classGiven(entry.compiledRule()) != Vocabulary.CLASS);
        LongSet newBarren = new LongOpenHashSet(anyClassMatters ? LongSet.of() : newReached);
        while (!useful.isEmpty()) {
            long type = useful.popLong();
            if (newBarren.remove(type)) {
                useful.addAll(subclasses.getOrDefault(type, LongList.of()));
            }
        }
        return new LiteralTypes(List.copyOf(newRanges), newReached, newBarren);
    }

    private boolean matters(CompiledRule compiledRule) {
        long[] fixed = compiledRule.bindings;
        return isRange(compiledRule)
                || compiledRule.rule.body.stream()
                        .anyMatch(each -> each instanceof BodyLiteral.Match premise
                                && fixed[premise.p()] == Vocabulary.TYPE
                                && (fixed[premise.o()] == Scan.ANY || reached.contains(fixed[premise.o()])));
    }
}
