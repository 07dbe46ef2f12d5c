package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.thence.limit.Cancellation;
import dev.thence.limit.LimitException;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.IndirectPremise;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** Makes the program for a changed schema, and says which compiled rules have come and gone. Its work follows their number. */
public final class Recompilation {

    /** A compiled rule takes about 600 bytes with its places in the indexes, and there may be two programs at once. */
    private static final long MAX_COMPILED_RULES = Runtime.getRuntime().maxMemory() / 3000;

    public final Set<CompiledRule> added = new LinkedHashSet<>();
    public final Set<CompiledRule> dropped = new LinkedHashSet<>();

    private final Program before;
    private final Program next;
    private final RuleTerms terms;
    private final RuleCompiler compiler;

    /** Whether the rules keep all that there is to know of literals, so that none of it depends on the schema. */
    private final boolean allOfLiterals;

    private Recompilation(Program before, Program next, Facts facts, RuleTerms terms, Cancellation cancellation) {
        this.before = before;
        this.next = next;
        this.terms = terms;
        this.compiler = new RuleCompiler(facts, terms, cancellation, (source, cell) -> {
            if (!next.byCell.get(cell).contains(source)) {
                next.byCell.add(cell, source);
            }
        });
        this.allOfLiterals = next.rules.stream().anyMatch(rule -> rule.is(Rule.Trait.DATATYPES));
    }

    /** Compiles all the rules, which may be other than those of the earlier program. */
    public static Recompilation ofAll(
            Program before, List<Rule> rules, Facts facts, RuleTerms terms, Cancellation cancellation) {
        Recompilation all = new Recompilation(before, new Program(rules, terms), facts, terms, cancellation);
        List<CompiledRule> compiled = new ArrayList<>();
        for (Rule rule : rules) {
            if (rule.head != null && rule.need == null) {
                all.compiler.compile(new Guards.Source(rule, Scan.ANY, Scan.ANY), each -> all.collect(each, compiled));
            }
        }
        all.settle(List.of(), compiled);
        for (CompiledRule old : before.compiledRules()) {
            if (!all.added.remove(old)) {
                all.dropped.add(old);
            }
        }
        return all;
    }

    /** Compiles again the rules whose guards can match some triples, which have come, gone, or changed their ranks. */
    public static Recompilation of(
            Program before, Set<Triple> changed, Facts facts, RuleTerms terms, Cancellation cancellation) {
        Set<Guards.Source> sources = new LinkedHashSet<>();
        for (Triple triple : changed) {
            before.guards
                    .reading(triple.p(), triple.o())
                    .forEach(rule -> sources.add(Guards.Source.of(rule, triple.s(), triple.o())));
            sources.addAll(RuleCompiler.isListLink(triple.p()) ? before.byCell.get(triple.s()) : List.of());
        }
        Recompilation some = new Recompilation(before, new Program(before), facts, terms, cancellation);
        Set<CompiledRule> old = new LinkedHashSet<>();
        List<CompiledRule> compiled = new ArrayList<>();
        for (Guards.Source source : sources) {
            before.bySource.get(source.key()).stream()
                    .filter(each -> Guards.Source.of(each).equals(source))
                    .forEach(old::add);
            some.compiler.compile(source, each -> {
                CompiledRule flagged = before.literalTypes.restricted(each);
                if (!old.remove(flagged)) {
                    some.collect(flagged, compiled);
                }
            });
        }
        some.settle(old, compiled);
        return some;
    }

    public Program program() {
        return next;
    }

    private void collect(CompiledRule compiledRule, List<CompiledRule> out) {
        if (next.size() + out.size() >= MAX_COMPILED_RULES) {
            throw new LimitException(String.format(
                    Locale.ROOT,
                    "the ontology makes more than %,d rules, which is the limit for this heap. Raise -Xmx in JAVA_OPTS",
                    MAX_COMPILED_RULES));
        }
        out.add(compiledRule);
    }

    /** Replaces some compiled rules, and then those that depend on what all the others ask for. */
    private void settle(Collection<CompiledRule> gone, Collection<CompiledRule> come) {
        replace(gone, come);
        if (!allOfLiterals) {
            LiteralTypes earlier = next.literalTypes;
            next.literalTypes = earlier.after(gone, come, next.premises, terms);
            if (!next.literalTypes.restrictsAs(earlier)) {
                List<CompiledRule> wrong = next.compiledRules();
                wrong.removeIf(each -> next.literalTypes.restricted(each).typesLiterals == each.typesLiterals);
                replace(wrong, wrong.stream().map(next.literalTypes::restricted).toList());
            }
        }
        Set<CompiledRule> supplied = next.demands.suppliers();
        next.demands = next.demands.after(gone, come, next, allOfLiterals, terms);
        replace(
                Sets.difference(supplied, next.demands.suppliers()),
                Sets.difference(next.demands.suppliers(), supplied));
        next.premises.edited.forEach((long predicate) -> {
            List<PatternIndex.Entry> premises = next.premises.with(predicate, Scan.ANY);
            if (predicate == Scan.ANY || premises.size() <= PremisesByClass.FEW) {
                next.premisesByClass.remove(predicate);
            } else if (!next.premisesByClass.containsKey(predicate)
                    || !premises.equals(before.premises.with(predicate, Scan.ANY))) {
                next.premisesByClass.put(predicate, new PremisesByClass(premises));
            }
        });
    }

    private void replace(Collection<CompiledRule> gone, Collection<CompiledRule> come) {
        Set<CompiledRule> going = new HashSet<>(gone);
        List<PatternIndex.Entry> premises = new ArrayList<>();
        List<PatternIndex.Entry> conclusions = new ArrayList<>();
        LongSet keys = new LongOpenHashSet();
        for (CompiledRule each : gone) {
            entries(each, premises::add, conclusions::add);
            keys.add(Guards.Source.of(each).key());
            if (!added.remove(each)) {
                dropped.add(each);
            }
        }
        keys.forEach((long key) -> next.bySource.removeIf(key, going::contains));
        next.premises.removeAll(premises, going);
        next.conclusions.removeAll(conclusions, going);
        for (CompiledRule each : come) {
            if (dropped.remove(each) || added.add(each)) {
                add(each);
            }
        }
    }

    private void add(CompiledRule compiledRule) {
        entries(compiledRule, next.premises::add, next.conclusions::add);
        next.bySource.add(Guards.Source.of(compiledRule).key(), compiledRule);
        if (compiledRule.rule.is(Rule.Trait.USERS)) {
            next.users.add(compiledRule);
            for (int number = 0; number < compiledRule.rule.indirect.size(); number++) {
                IndirectPremise premise = compiledRule.rule.indirect.get(number);
                (premise.literal() instanceof BodyLiteral.Quad ? next.quads : next.indirect)
                        .add(new PatternIndex.Entry(compiledRule, premise.pattern(), number));
            }
        }
    }

    private static void entries(
            CompiledRule compiledRule,
            Consumer<PatternIndex.Entry> premises,
            Consumer<PatternIndex.Entry> conclusions) {
        List<BodyLiteral> body = compiledRule.rule.body;
        for (int place = 0; place < body.size(); place++) {
            BodyLiteral.Match premise = Rule.premise(body.get(place));
            if (premise != null) {
                premises.accept(new PatternIndex.Entry(compiledRule, premise, place));
            }
        }
        if (!Program.isStepUp(compiledRule)) {
            conclusions.accept(new PatternIndex.Entry(compiledRule, requireNonNull(compiledRule.rule.head), 0));
        }
    }
}
