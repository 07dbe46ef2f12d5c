package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.reason.rules.model.TripleText;
import dev.thence.term.Ids;
import dev.thence.term.xsd.DataValue;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a program in which a rule's conclusions can lead back to its own negation, or to its own making of terms. It
 * searches the graph in which one compiled rule leads to another if its conclusion can match a premise of that one.
 * Names that are {@code owl:sameAs} count as one.
 */
public final class Stratification {
    /** Whether a program that has passed {@link #check} may still have a cycle. */
    public enum Risk {
        UNKNOWN,
        NONE,
        /**
         * A rule with a negation can lead to a triple of the schema, and so to compiled rules that the program does not
         * have yet.
         */
        THROUGH_SCHEMA
    }

    /**
     * A rule whose conclusion can follow from that of the one before.
     *
     * @param renamings the equalities by which the conclusion before matches its premise
     */
    private record Step(CompiledRule compiledRule, @Nullable Step before, List<Triple> renamings) {}

    private final Program program;
    private final Facts.Reader reader;
    private final RuleTerms terms;
    /**
     * The compiled rules that rest on a derived triple of the schema, by that triple. Empty unless the search goes
     * through the schema.
     */
    private final Map<Triple, List<CompiledRule>> byGuard = new LinkedHashMap<>();

    private boolean reachesSchema;

    private Stratification(Program program, Facts facts, RuleTerms terms) {
        this.program = program;
        this.reader = facts.new Reader();
        this.terms = terms;
    }

    static boolean mustNotRecur(Rule rule) {
        return rule.is(Rule.Trait.MAKES_TERMS) || rule.hasNegation();
    }

    /** Follows the rules' bodies, and notes the program's {@link Risk}. */
    public static void check(Program program, Facts facts, RuleTerms terms) {
        Stratification search = new Stratification(program, facts, terms);
        search.run();
        program.risk = search.reachesSchema || program.risk == Risk.THROUGH_SCHEMA ? Risk.THROUGH_SCHEMA : Risk.NONE;
    }

    /**
     * Follows the guards too: a conclusion leads to the compiled rules that were compiled from a triple of its shape.
     */
    public static void checkThroughSchema(Program program, Facts facts, RuleTerms terms) {
        Stratification search = new Stratification(program, facts, terms);
        for (CompiledRule compiledRule : program.compiledRules) {
            for (Triple triple : compiledRule.rank == 0 ? List.<Triple>of() : Derivation.guard(compiledRule)) {
                if (search.reader.findDerived(triple.s(), triple.p(), triple.o())) {
                    search.byGuard
                            .computeIfAbsent(triple, key -> new ArrayList<>(1))
                            .add(compiledRule);
                }
            }
        }
        search.run();
    }

    private void run() {
        for (CompiledRule compiledRule : program.needsStrata ? program.compiledRules : Set.<CompiledRule>of()) {
            if (mustNotRecur(compiledRule.rule)) {
                new Search(compiledRule).run();
            }
        }
    }

    private static Triple conclusion(CompiledRule compiledRule) {
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        return new Triple(
                compiledRule.bindings[head.s()], compiledRule.bindings[head.p()], compiledRule.bindings[head.o()]);
    }

    /**
     * A built-in rule whose conclusion has a fixed predicate other than {@code rdf:type} only spells out what the
     * schema means already.
     */
    private static boolean restatesSchema(Rule rule) {
        return !rule.is(Rule.Trait.USERS)
                && rule.slots().get(requireNonNull(rule.head).p()) instanceof Value predicate
                && !predicate.equals(RDF.TYPE);
    }

    /** A name and those that are equal to it. */
    private LongSet names(long name) {
        LongSet names = new LongLinkedOpenHashSet(new long[] {name});
        if (name != Scan.ANY && program.sameAs != Ids.NONE) {
            for (reader.open(name, program.sameAs, Scan.ANY, false, false); reader.next(); ) {
                names.add(reader.o);
            }
        }
        return names;
    }

    private static boolean agree(LongSet names, long other) {
        return other == Scan.ANY || names.contains(other) || names.contains(Scan.ANY);
    }

    /** The search, breadth first, of all that one rule's conclusion leads to. */
    private final class Search {
        private final CompiledRule start;
        private final Set<CompiledRule> seen = new HashSet<>();
        private final Set<Triple> followed = new HashSet<>();
        private final Deque<Step> open = new ArrayDeque<>();

        Search(CompiledRule start) {
            this.start = start;
        }

        void run() {
            for (open.add(new Step(start, null, List.of())); !open.isEmpty(); ) {
                Step step = open.remove();
                Triple conclusion = conclusion(step.compiledRule);
                BodyLiteral.Match head = requireNonNull(step.compiledRule.rule.head);
                // Follow ?x owl:sameAs ?x only into users' rules. Otherwise every rule would look recursive.
                boolean reflexive = conclusion.p() == program.sameAs && head.s() == head.o();
                if (start.rule.hasNegation() && !restatesSchema(step.compiledRule.rule)) {
                    followGuards(step, conclusion);
                }
                if (reflexive || followed.add(conclusion)) {
                    followNegations(step, conclusion);
                    followPremises(step, conclusion, reflexive);
                }
            }
        }

        /** A cycle may pass through other rules' negations too. */
        private void followNegations(Step step, Triple conclusion) {
            for (PatternIndex.Entry negated : fed(program.negated, conclusion)) {
                Step next = after(step, negated);
                if (negated.compiledRule().equals(start)) {
                    throw refusal(next, "its own NOT, so the rules are not stratified");
                }
                visit(next);
            }
        }

        private void followPremises(Step step, Triple conclusion, boolean reflexive) {
            for (PatternIndex.Entry premise : fed(program.premises, conclusion)) {
                Rule rule = premise.compiledRule().rule;
                // The search itself takes equal names and equal values for one, which is all that the last two kinds of
                // rule do.
                boolean idle = (reflexive && !rule.is(Rule.Trait.USERS))
                        || (rule.is(Rule.Trait.REPLACES) && !premise.pattern().direct())
                        || rule.is(Rule.Trait.VALUES);
                if (!idle && premise.compiledRule().equals(start) && rule.is(Rule.Trait.MAKES_TERMS)) {
                    throw refusal(after(step, premise), "itself, and a rule that makes new terms may not be recursive");
                }
                if (!idle) {
                    visit(after(step, premise));
                }
            }
        }

        private void followGuards(Step step, Triple conclusion) {
            LongSet subjects = names(conclusion.s());
            LongSet predicates = names(conclusion.p());
            LongSet objects = names(conclusion.o());
            if (predicates.longStream().anyMatch(p -> objects.longStream().anyMatch(o -> program.mayBeSchema(p, o)))) {
                reachesSchema = true;
                byGuard.forEach((triple, compiledRules) -> {
                    if (agree(subjects, triple.s()) && agree(predicates, triple.p()) && agree(objects, triple.o())) {
                        compiledRules.forEach(compiledRule -> visit(new Step(compiledRule, step, List.of())));
                    }
                });
            }
        }

        private void visit(Step step) {
            if (seen.add(step.compiledRule)) {
                open.add(step);
            }
        }
    }

    /** The patterns that a conclusion can match, under any of its terms' names. */
    private List<PatternIndex.Entry> fed(PatternIndex patterns, Triple conclusion) {
        LongSet subjects = names(conclusion.s());
        LongSet objects = names(conclusion.o());
        Set<PatternIndex.Entry> found = new LinkedHashSet<>();
        for (long predicate : names(conclusion.p())) {
            for (long object : objects) {
                found.addAll(patterns.matching(predicate, object));
                if (object != Scan.ANY && Ids.isLiteral(object)) {
                    patterns.matching(predicate, Scan.ANY).stream()
                            .filter(entry -> matchesByValue(entry, object))
                            .forEach(found::add);
                }
            }
        }
        return found.stream()
                .filter(entry -> agree(
                        subjects, entry.compiledRule().bindings[entry.pattern().s()]))
                .toList();
    }

    /** OWL's rules compare values, and users' rules terms. */
    private boolean matchesByValue(PatternIndex.Entry entry, long literal) {
        long own = entry.compiledRule().bindings[entry.pattern().o()];
        DataValue value = own == Scan.ANY || entry.compiledRule().rule.is(Rule.Trait.USERS)
                ? null
                : DataValue.of(terms.term(own));
        return value != null && value.equals(DataValue.of(terms.term(literal)));
    }

    private Step after(Step step, PatternIndex.Entry premise) {
        long[] concluded = step.compiledRule.bindings;
        List<Integer> from = requireNonNull(step.compiledRule.rule.head).slots();
        List<Triple> renamings = new ArrayList<>(0);
        for (int place = 0; place < from.size(); place++) {
            long name = concluded[from.get(place)];
            long other =
                    premise.compiledRule().bindings[premise.pattern().slots().get(place)];
            if (name != other && name != Scan.ANY && other != Scan.ANY) {
                renamings.add(new Triple(name, program.sameAs, other));
            }
        }
        return new Step(premise.compiledRule(), step, renamings);
    }

    /** The last step is the rule that the cycle started from. */
    private InputException refusal(Step last, String target) {
        Deque<String> cycle = new ArrayDeque<>();
        boolean renamed = false;
        for (Step step = last; step.before != null; step = step.before) {
            renamed |= !step.renamings.isEmpty();
            cycle.push("\n  " + step.before.compiledRule.rule.name + " concludes "
                    + TripleText.of(conclusion(step.before.compiledRule), terms)
                    + step.renamings.stream()
                            .map(triple -> ", and " + TripleText.of(triple, terms))
                            .collect(Collectors.joining()));
        }
        return new InputException(
                "what the rule " + last.compiledRule.rule.name + " concludes can lead back to " + target + ":"
                        + String.join("", cycle) + "\nRemove or change one of these rules"
                        + (renamed ? ", or remove the triples that make those names equal" : ""));
    }
}
