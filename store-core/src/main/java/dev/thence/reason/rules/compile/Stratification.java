package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.thence.InputException;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.Representatives;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.reason.rules.model.TripleText;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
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
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a program in which a rule's conclusions can lead back to its own negation or aggregate, or to its own making of terms. It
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
     * @param ofNames whether its conclusion is only what RDFS says of a name because a rule uses that name
     */
    private record Step(
            CompiledRule compiledRule,
            @Nullable Step before,
            List<Triple> renamings,
            Triple conclusion,
            boolean ofNames) {
        Step(CompiledRule compiledRule, @Nullable Step before, List<Triple> renamings) {
            this(compiledRule, before, renamings, compiledRule.conclusion(), false);
        }
    }

    /** A fact about one of the rules' own constants, and a negated pattern that it is taken never to bear on. */
    record Assumption(Triple fact, PatternIndex.Entry negated) {}

    private static final String OWN_NEGATION = "its own NOT, so the rules are not stratified";
    private static final String NEGATION_IN_AGGREGATE =
            "a NOT, OPTIONAL or EXISTS within its own aggregate, so the rules are not stratified";
    private static final String OWN_AGGREGATE =
            "its own aggregate, so the rules are not stratified. Recursion may pass only through a COUNT, SUM or MAX that must be above a constant, or a MIN that must be below one";

    private final Program program;
    private final Facts.Reader reader;
    private final RuleTerms terms;
    private final Representatives groups;
    /**
     * The compiled rules that rest on a derived triple of the schema, by that triple. Empty unless the search goes
     * through the schema.
     */
    private final Map<Triple, List<CompiledRule>> byGuard = new LinkedHashMap<>();

    private boolean reachesSchema;

    /**
     * Null in the usual search. Every conclusion makes its terms resources and its predicate a property, and so seems to lead to any
     * pattern with {@code rdf:type}. But its variables' terms are resources already. So where the usual search refuses, a finer one
     * follows only what RDFS says of the constants, and lists here what the data must then not do.
     */
    private @Nullable List<Assumption> assumptions;

    private Stratification(Program program, Facts facts, RuleTerms terms) {
        this.program = program;
        this.reader = facts.new Reader();
        this.terms = terms;
        this.groups = new Representatives(facts);
    }

    static boolean mustNotRecur(Rule rule) {
        return rule.is(Rule.Trait.MAKES_TERMS) || rule.needsStratum();
    }

    /** Follows the rules' bodies, and notes the program's {@link Risk}. */
    public static void check(Program program, Facts facts, RuleTerms terms) {
        Stratification search = new Stratification(program, facts, terms);
        search.run();
        program.assumptions = search.assumptions == null ? List.of() : search.assumptions;
        program.risk = search.reachesSchema || program.risk == Risk.THROUGH_SCHEMA ? Risk.THROUGH_SCHEMA : Risk.NONE;
    }

    /**
     * Follows the guards too: a conclusion leads to the compiled rules that were compiled from a triple of its shape.
     */
    public static void checkThroughSchema(Program program, Facts facts, RuleTerms terms) {
        Stratification search = new Stratification(program, facts, terms);
        for (CompiledRule compiledRule : program.compiledRules()) {
            for (Triple guard : compiledRule.rank == 0 ? List.<Triple>of() : compiledRule.guard()) {
                Triple triple =
                        guard.p() == Hidden.ON ? new Triple(guard.s(), terms.id(OWL.ONPROPERTY), guard.o()) : guard;
                if (!Hidden.is(triple.p()) && search.reader.findDerived(triple.s(), triple.p(), triple.o())) {
                    search.byGuard
                            .computeIfAbsent(triple, key -> new ArrayList<>(1))
                            .add(compiledRule);
                }
            }
        }
        search.run();
    }

    /** Whether a rule's conclusions can lead to its own premises. */
    public static boolean isRecursive(CompiledRule compiledRule, Program program, Facts facts, RuleTerms terms) {
        Search search = new Stratification(program, facts, terms).new Search(compiledRule);
        search.run();
        return search.seen.contains(compiledRule);
    }

    /** Refuses the rules after all if the data has one of their own constants where they were taken not to. */
    public static void checkAssumptions(Program program, Facts facts, RuleTerms terms, Cancellation cancellation) {
        RuleJoin join = new RuleJoin(facts, terms, cancellation);
        join.overdeleting = true;
        Facts.Reader reader = join.reader();
        for (Assumption each : program.assumptions) {
            CompiledRule compiledRule = each.negated.compiledRule();
            Triple fact = each.fact;
            join.start(compiledRule);
            if (!(reader.find(fact.s(), fact.p(), fact.o()) && reader.rank == 0)
                    && join.bind(each.negated.pattern(), fact.s(), fact.p(), fact.o())
                    && !join.solve(
                            compiledRule.rule.planAfterIndirect(each.negated.place(), false, compiledRule.bindings),
                            0,
                            0,
                            rank -> false)) {
                new Stratification(program, facts, terms).search();
            }
        }
    }

    private void run() {
        try {
            search();
        } catch (InputException refusal) {
            if (program.users.stream()
                    .anyMatch(each -> each.rule.is(Rule.Trait.MAKES_TERMS)
                            || each.rule.is(Rule.Trait.BUILDS_IRIS)
                            || each.rule.aggregate != null)) {
                throw refusal;
            }
            assumptions = new ArrayList<>();
            search();
        }
    }

    private void search() {
        for (CompiledRule compiledRule : program.users) {
            if (mustNotRecur(compiledRule.rule)) {
                new Search(compiledRule).run();
            }
        }
    }

    /**
     * A built-in rule whose conclusion has a fixed predicate other than {@code rdf:type} only spells out what the
     * schema means already.
     */
    private static boolean restatesSchema(Rule rule) {
        return !rule.is(Rule.Trait.USERS)
                && !(rule.slots().get(requireNonNull(rule.head).p()) instanceof String)
                && !rule.slots().get(rule.head.p()).equals(RDF.TYPE);
    }

    /** A name and those that are equal to it. */
    private LongSet names(long name) {
        LongSet names = new LongLinkedOpenHashSet(new long[] {name});
        if (name != Scan.ANY) {
            names.addAll(groups.names(name));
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
        private final Set<Triple> seenOfNames = new HashSet<>();
        private final Deque<Step> open = new ArrayDeque<>();

        Search(CompiledRule start) {
            this.start = start;
        }

        void run() {
            for (open.add(new Step(start, null, List.of())); !open.isEmpty(); ) {
                Step step = open.remove();
                Triple conclusion = step.conclusion;
                BodyLiteral.Match head = requireNonNull(step.compiledRule.rule.head);
                // Follow ?x owl:sameAs ?x only into users' rules. Otherwise every rule would look recursive.
                boolean reflexive = (conclusion.p() == program.sameAs && head.s() == head.o())
                        || (step.ofNames && conclusion.s() == conclusion.o());
                if (start.rule.needsStratum() && !restatesSchema(step.compiledRule.rule)) {
                    followGuards(step, conclusion);
                }
                if (reflexive || step.ofNames || followed.add(conclusion)) {
                    followNegations(step, conclusion);
                    followPremises(step, conclusion, reflexive);
                }
            }
        }

        /** A cycle may pass through other rules' negations and aggregates too. */
        private void followNegations(Step step, Triple conclusion) {
            for (PatternIndex.Entry indirect : fed(program.indirect, conclusion)) {
                if (step.ofNames && assumptions != null && isAboutBoundSubject(indirect)) {
                    assumptions.add(new Assumption(conclusion, indirect));
                    continue;
                }
                Step next = after(step, indirect);
                if (indirect.compiledRule().equals(start)
                        && !start.rule.indirect.get(indirect.place()).mayRecur()) {
                    throw refusal(
                            next,
                            start.rule.aggregate == null
                                    ? OWN_NEGATION
                                    : start.rule.aggregate.isMonotone() ? NEGATION_IN_AGGREGATE : OWN_AGGREGATE);
                }
                refuseIfMakesTerms(step, indirect);
                visit(next);
            }
        }

        private void followPremises(Step step, Triple conclusion, boolean reflexive) {
            for (PatternIndex.Entry premise : fed(program.premises, conclusion)) {
                Rule rule = premise.compiledRule().rule;
                // The search itself takes equal names and equal values for one, which is all that the last kinds of
                // rule do.
                boolean idle = (reflexive && !rule.is(Rule.Trait.USERS))
                        || (rule.is(Rule.Trait.REPLACES) && !Hidden.isEdge(premise.predicate()))
                        || rule.is(Rule.Trait.SHARES)
                        || rule.is(Rule.Trait.VALUES);
                if (!idle) {
                    refuseIfMakesTerms(step, premise);
                    follow(step, after(step, premise), premise.pattern());
                }
            }
        }

        private void follow(Step step, Step next, BodyLiteral.Match premise) {
            Rule rule = next.compiledRule.rule;
            boolean aboutAnyTriple = rule.is(Rule.Trait.RDFS) && next.compiledRule.bindings[premise.p()] == Scan.ANY;
            if (assumptions == null
                    || rule.is(Rule.Trait.USERS)
                    || !(aboutAnyTriple || step.ofNames)
                    || !next.renamings.isEmpty()) {
                visit(next);
                return;
            }
            long[] slots = next.compiledRule.bindings.clone();
            slots[premise.s()] = step.conclusion.s();
            slots[premise.p()] = step.conclusion.p();
            slots[premise.o()] = step.conclusion.o();
            BodyLiteral.Match head = requireNonNull(rule.head);
            Triple fact = new Triple(slots[head.s()], slots[head.p()], slots[head.o()]);
            for (BodyLiteral.Test test : Iterables.filter(rule.body, BodyLiteral.Test.class)) {
                if (slots[test.slot()] != Scan.ANY && !test.test().test(slots[test.slot()])) {
                    return;
                }
            }
            if (fact.s() == Scan.ANY || fact.p() == Scan.ANY || fact.o() == Scan.ANY) {
                if (!(aboutAnyTriple && fact.o() == Vocabulary.RESOURCE)) {
                    visit(next);
                }
            } else if (!isAxiomatic(fact) && seenOfNames.add(fact)) {
                open.add(new Step(next.compiledRule, step, List.of(), fact, true));
            }
        }

        private void refuseIfMakesTerms(Step step, PatternIndex.Entry premise) {
            if (premise.compiledRule().equals(start) && start.rule.is(Rule.Trait.MAKES_TERMS)) {
                throw refusal(after(step, premise), "itself, and a rule that makes new terms may not be recursive");
            }
        }

        private void followGuards(Step step, Triple conclusion) {
            LongSet subjects = names(conclusion.s());
            LongSet predicates = names(conclusion.p());
            LongSet objects = names(conclusion.o());
            if (predicates
                    .longStream()
                    .anyMatch(p -> objects.longStream().anyMatch(o -> program.guards.mayRead(p, o)))) {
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

    private static boolean isAboutBoundSubject(PatternIndex.Entry negated) {
        return negated.compiledRule()
                .rule
                .indirect
                .get(negated.place())
                .outermost()
                .inputs()
                .contains(negated.pattern().s());
    }

    private boolean isAxiomatic(Triple fact) {
        return LongStream.of(fact.s(), fact.o()).allMatch(term -> Ids.serial(term) <= Vocabulary.TERMS.size())
                && reader.find(fact.s(), fact.p(), fact.o())
                && reader.rank == 0;
    }

    /** The patterns that a conclusion can match, under any of its terms' names. */
    private List<PatternIndex.Entry> fed(PatternIndex patterns, Triple conclusion) {
        LongSet subjects = names(conclusion.s());
        LongSet objects = names(conclusion.o());
        Set<PatternIndex.Entry> found = new LinkedHashSet<>();
        for (long predicate : names(conclusion.p())) {
            for (long object : objects) {
                // The index may give a pattern that has another object, if its predicate is a variable.
                patterns.matching(predicate, object).stream()
                        .filter(entry -> agree(
                                objects,
                                entry.compiledRule().bindings[entry.pattern().o()]))
                        .forEach(found::add);
                if (object != Scan.ANY && Ids.isObjectOnly(object)) {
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
            if (Hidden.is(step.before.compiledRule.conclusion().p())) {
                continue;
            }
            cycle.push("\n  " + step.before.compiledRule.rule.name + " concludes "
                    + TripleText.of(step.before.conclusion, terms)
                    + step.renamings.stream()
                            .map(triple -> ", and " + TripleText.of(triple, terms))
                            .collect(Collectors.joining()));
        }
        return new RuleCircleException(
                last.compiledRule.rule.name,
                "what the rule " + last.compiledRule.rule.name + " concludes can lead back to " + target + ":"
                        + String.join("", cycle) + "\nRemove or change one of these rules"
                        + (renamed ? ", or remove the triples that make those names equal" : ""));
    }
}
