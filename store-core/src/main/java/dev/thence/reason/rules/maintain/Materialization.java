package dev.thence.reason.rules.maintain;

import static dev.thence.reason.rules.facts.FactRows.OBJECT;
import static dev.thence.reason.rules.facts.FactRows.PREDICATE;
import static dev.thence.reason.rules.facts.FactRows.SUBJECT;

import dev.thence.InputException;
import dev.thence.quad.Hidden;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.Stratification;
import dev.thence.reason.rules.eval.BackwardCheck;
import dev.thence.reason.rules.eval.ConclusionLimits;
import dev.thence.reason.rules.eval.ForwardStep;
import dev.thence.reason.rules.eval.IndirectStep;
import dev.thence.reason.rules.eval.TouchedGroups;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.ClassMembers;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.TempTables;
import dev.thence.reason.rules.facts.WorkingClosure;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Brings a {@link RuleClosure} up to date with one change to the facts below it or to the rules. The method is delete and rederive
 * (DRed), with ranks to keep the deletion from spreading further than it must.
 *
 * <p>The invariant is that each fact has a derivation from facts of lower rank, so no fact supports itself. There are three phases.
 *
 * <p>Overdelete: a fact that loses a premise is a suspect. It stays if a {@code BackwardCheck} finds another derivation from lower
 * ranks. Otherwise it is deleted, and its own consequences become suspects.
 *
 * <p>Rederive: each deleted fact that still has any derivation comes back, with a new rank.
 *
 * <p>Insert: the consequences of the new and the rederived facts are added by semi-naive evaluation.
 *
 * <p>The closures below are exact already, so deletion never spreads through them. A negation or an aggregate is judged by the facts as
 * they stand, and when those change, what it has led to is looked at again in another pass. With stratified rules each pass settles at
 * least one more stratum.
 */
public final class Materialization {

    /**
     * What a commit lends to the engine.
     *
     * @param maxConclusions the limit on the conclusions that one of the user's rules may draw
     * @param maxTwins the most equal names that each get all their facts
     */
    public record Resources(
            RuleTerms terms, TempSpace tempSpace, BlockCache cache, long maxConclusions, int maxTwins) {}

    private final Resources resources;
    private final TempSpace tempSpace;
    private final TempTables tempTables;
    private final ClosureChange change;
    private final WorkingClosure working;
    private final ConclusionLimits limits;
    private final SchemaChanges schema;
    private final Program first;
    private final Agenda agenda;
    private Facts facts;

    /** Whether the rules of the lower closure have been applied to all the facts that there are, as they have if this one is new. */
    private boolean coveredByLower;

    /** Whether any names have become equal. */
    private boolean renamed;

    /** The rules that have made names equal in this commit, and so may have further partners for them. */
    private final Set<CompiledRule> equating = new LinkedHashSet<>(0);

    /** @param program the one that made the stored closure, or {@link Program#NONE} to start from nothing */
    public Materialization(
            RuleClosure closure, Program program, List<Rule> rules, ClosureChange change, Resources resources) {
        this(
                program,
                rules,
                change,
                resources,
                new WorkingClosure(
                        closure,
                        program.size() == 0
                                ? Collections.nCopies(closure.indexes().size(), List.of())
                                : closure.tables(change.after()),
                        new TempTables(resources.tempSpace(), resources.cache())));
        coveredByLower = program.size() == 0 && rules.stream().noneMatch(rule -> rule.is(Rule.Trait.DATATYPES));
    }

    private Materialization(
            Program program, List<Rule> rules, ClosureChange change, Resources resources, WorkingClosure working) {
        this.resources = resources;
        this.tempSpace = resources.tempSpace();
        this.tempTables = new TempTables(tempSpace, resources.cache());
        this.limits = new ConclusionLimits(resources.maxConclusions());
        this.first = program;
        this.schema = new SchemaChanges(program, rules);
        this.change = change;
        this.working = working;
        this.facts = working.facts(change.after(), change.lowerAfter());
        this.agenda = new Agenda(tempSpace, limits);
    }

    /** An upper bound on the number of facts that have been added or removed. */
    public long changedFacts() {
        return working.size();
    }

    /** The rows that belong on top of one of the closure's tables, oldest first. Several threads may ask at once. */
    public List<BatchedRows> changes(long kind, QuadOrder order) {
        return working.changes(kind, order);
    }

    public Facts facts() {
        return facts;
    }

    /** What it has changed, for a closure that lies on this one. */
    public ClosureChange.Lower asLower() {
        FactSpool lost = new FactSpool(tempSpace);
        FactSpool gained = new FactSpool(tempSpace);
        if (first.size() > 0) {
            working.difference(lost, gained);
        }
        return new ClosureChange.Lower(
                schema.program.rules, Facts.of(change.before(), RuleClosure.OWL), facts, lost, gained);
    }

    /**
     * Runs once, and gives the program as it now is.
     *
     * @throws InputException if a rule's conclusion can lead back to its own negation, aggregate or making of terms, or if a recursive
     *     aggregate has a row that makes it other than monotone
     * @throws LimitException if there are too many compiled rules, readings of a list or conclusions of one rule
     */
    public Program run() {
        List<FactSpool> gained = first.size() == 0 ? List.of() : takeChange();
        for (int pass = 0; pass == 0 || !agenda.isEmpty(); pass++) {
            if (pass > 2 * schema.program.rules.size() + 2) {
                checkStrata();
                checkStrataThroughSchema();
                throw new InputException(
                        "the rules do not settle: through the schema, a conclusion leads back to its own NOT");
            }
            retractUnsupported();
            conclude(pass == 0 ? gained : List.of());
            if (agenda.awaitsOnlyGroups()) {
                foldGroups(false, agenda.results);
            }
        }
        boolean recompiled = !schema.program.equals(first);
        if (schema.program.needsStrata()) {
            if (schema.program.risk == Stratification.Risk.UNKNOWN) {
                checkStrata();
            }
            Stratification.checkAssumptions(schema.program, facts, resources.terms(), tempSpace);
            if (recompiled || gained.stream().anyMatch(each -> !each.isEmpty())) {
                checkStrataThroughSchema();
            }
        }
        if (first.size() > 0 && (recompiled || renamed)) {
            checkNewRecursion();
        }
        return schema.program;
    }

    private void checkStrata() {
        Stratification.check(schema.program, facts, resources.terms());
    }

    /**
     * A rule that concludes schema under a negation may close a cycle through a triple that it does not conclude just now. So this
     * computes all that could hold if every negation were true, and looks for a cycle in the program which that schema gives.
     */
    private void checkStrataThroughSchema() {
        if (schema.program.risk == Stratification.Risk.THROUGH_SCHEMA) {
            List<Rule> relaxed = new ArrayList<>(schema.program.rules);
            schema.program.rules.stream()
                    .filter(Rule::hasNegation)
                    .map(Rule::withoutNegation)
                    .forEach(relaxed::add);
            Materialization most = new Materialization(schema.program, relaxed, change, resources, working.fork());
            most.recompile();
            most.conclude(List.of());
            Stratification.checkThroughSchema(most.schema.program, most.facts, resources.terms());
        }
    }

    /** An aggregate that the schema has just made recursive may have rows which it could have only while it was not. */
    private void checkNewRecursion() {
        Facts before = working.stored(change.before(), change.lowerBefore());
        for (CompiledRule each : schema.program.users) {
            if (each.rule.aggregate != null
                    && isRecursive(each)
                    && !Stratification.isRecursive(each, first, before, resources.terms())) {
                agenda.groups.addAll(each, join(facts));
            }
        }
        foldGroups(true, new CandidateFacts(tempSpace));
    }

    private boolean isRecursive(CompiledRule compiledRule) {
        return Stratification.isRecursive(compiledRule, schema.program, facts, resources.terms());
    }

    private RuleJoin join(Facts state) {
        return new RuleJoin(state, resources.terms(), tempTables);
    }

    private ForwardStep overdeletion(Facts state) {
        return ForwardStep.overdeletion(schema.program, join(state), agenda.suspects);
    }

    private IndirectStep indirect(Facts state) {
        return new IndirectStep(
                schema.program,
                join(state),
                new IndirectStep.Findings(agenda.suspects, agenda.unblocked, agenda.groups));
    }

    /** Takes in what the closures below have lost, and gives the facts that they have gained. */
    private List<FactSpool> takeChange() {
        for (Rows edge = change.edges().rows(); edge.next(); ) {
            schema.note(edge.k0, edge.k1, edge.k2);
        }
        Facts before = working.stored(change.before(), change.lowerBefore());
        if (change.lost().size() > 0) {
            retract(goneFromBase(), before);
        }
        if (!first.quads.isEmpty()) {
            indirect(before).ofQuads(change.lost(), false, false);
            indirect(before).ofQuads(change.removed(), true, false);
            indirect(facts).ofQuads(change.gained(), false, true);
            indirect(facts).ofQuads(change.added(), true, true);
        }
        FactSpool gained = FactSpool.of(change.gained(), tempSpace);
        ClosureChange.Lower lower = change.lower();
        if (lower == null) {
            handOver(gained, RuleClosure.DIRECT, false, before);
            // What these choices led to followed from the facts as they were. With the new ones, far more would seem
            // to.
            if (!agenda.doomed.isEmpty()) {
                retractSome(agenda.takeDoomed(), true, before);
            }
            return List.of(gained);
        }
        for (FactSpool each : List.of(lower.lost(), lower.gained())) {
            each.forEach(RuleClosure.DIRECT, (s, p, o) -> schema.noteDerived(s, p, o, false));
            each.forEach(RuleClosure.PATH, (s, p, o) -> schema.noteDerived(s, p, o, true));
        }
        retract(lower.lost(), before);
        handOver(gained, RuleClosure.DIRECT, false, before);
        handOver(lower.gained(), RuleClosure.DIRECT, true, before);
        handOver(lower.gained(), RuleClosure.PATH, true, before);
        return List.of(gained, lower.gained());
    }

    /** The triples that the RDFS closure no longer has in any graph. */
    private FactSpool goneFromBase() {
        Scan still = facts.quads(false, false);
        still.expectSubjectsToVary();
        FactSpool gone = new FactSpool(tempSpace);
        FactSpool.of(change.lost(), tempSpace).forEach((s, p, o) -> {
            if (!still.open(s, p, o, Scan.ANY).next()) {
                schema.noteBase(s, p, o);
                gone.add(s, p, o, 0, false);
            }
        });
        return gone;
    }

    /** Makes suspects of the consequences of facts that are being deleted. The state must still have those facts. */
    private void retract(FactSpool going, Facts state) {
        if (going.isEmpty()) {
            return;
        }
        agenda.retracted.add(going);
        overdeletion(state).ofFacts(going);
        if (!schema.program.indirect.isEmpty()) {
            IndirectStep step = indirect(state);
            going.forEach((s, p, o) -> step.ofFact(s, p, o, false));
        }
    }

    /**
     * Removes the facts that a closure below now has itself, and notes what its new facts bear on. That closure takes over the
     * consequences of those facts too, except any that needed a schema edge which has just been removed, or that needed a direct fact
     * where it has a path. So where either may be, those consequences become suspects.
     */
    private void handOver(FactSpool gained, long kind, boolean fromLower, Facts before) {
        Facts.Reader own = facts.new Reader();
        FactSpool moved = new FactSpool(tempSpace);
        IndirectStep step = first.indirect.isEmpty() ? null : indirect(facts);
        RestrictionGrouper restrictions = change.lower() != null || first.sameAs == Ids.NONE
                ? null
                : new RestrictionGrouper(first, join(before), resources.terms());
        gained.forEach(kind, (s, p, o) -> {
            schema.noteBase(s, p, o);
            if (own.findDerived(s, p, o)) {
                note(own, moved);
            } else if (step != null) {
                step.ofFact(s, p, o, true);
            }
            if (restrictions != null && p == Vocabulary.TYPE) {
                restrictions.reconsider(s, o, agenda.doomed);
            }
            if (Hidden.isEdge(p)) {
                renamed = true;
                LongStream.of(s, o).forEach(name -> doomEdge(name, own));
            }
        });
        if (change.edges().size() > 0 || fromLower) {
            overdeletion(facts).ofFacts(moved);
        }
        apply(moved, false);
    }

    /** A name that the lower closure has linked must lose its parent here, or it might have two, or be its own ancestor. */
    private void doomEdge(long name, Facts.Reader own) {
        for (long edge : new long[] {Hidden.TWIN, Hidden.ALIAS}) {
            if (own.findDerived(name, edge, Scan.ANY)) {
                agenda.doomed.add(name, edge, own.o, 1, false);
            }
        }
    }

    /** Notes that the fact which a reader is on is to go from the closure. */
    private void note(Facts.Reader fact, FactSpool going) {
        schema.noteDerived(fact.s, fact.p, fact.o, fact.isPath());
        going.add(fact.s, fact.p, fact.o, fact.rank, fact.isPath());
    }

    private void apply(FactSpool changed, boolean added) {
        if (!changed.isEmpty()) {
            working.push(changed, added);
            facts = working.facts(change.after(), change.lowerAfter());
        }
    }

    private void retractUnsupported() {
        while (schema.isStale() || !agenda.suspects.isEmpty() || !agenda.doomed.isEmpty()) {
            if (!agenda.doomed.isEmpty()) {
                retractSome(agenda.takeDoomed(), true, facts);
            } else if (!agenda.suspects.isEmpty()) {
                retractSome(agenda.takeSuspects(), false, facts);
            } else {
                recompile();
            }
        }
    }

    /** Retracts some facts if they are doomed or have lost their support, and looks in a state for what they led to. */
    private void retractSome(Rows suspect, boolean doomed, Facts state) {
        BackwardCheck support = new BackwardCheck(schema.program, join(facts));
        Facts.Reader fact = facts.new Reader();
        FactSpool removed = new FactSpool(tempSpace);
        while (suspect.next()) {
            // The lost derivation matters only if its rank is low enough to have been the one that supports the fact.
            if (fact.findDerived(suspect.key(SUBJECT), suspect.key(PREDICATE), suspect.key(OBJECT))
                    && (doomed || (CandidateFacts.rank(suspect.value) <= fact.rank && !stays(fact, support)))) {
                note(fact, removed);
            }
        }
        retract(removed, state);
        apply(removed, false);
    }

    /** A fact derived by transitivity survives only by another such derivation. Any other survives by any derivation of lower rank. */
    private static boolean stays(Facts.Reader fact, BackwardCheck support) {
        return support.find(fact.s, fact.p, fact.o, fact.rank, true) >= 0
                || (!fact.isPath() && support.find(fact.s, fact.p, fact.o, fact.rank, false) >= 0);
    }

    /** Compiles the rules for the schema as it is. What the dropped compiled rules concluded becomes suspect. */
    private void recompile() {
        schema.recompile(facts, resources).forEach(overdeletion(facts)::ofRule);
    }

    private void conclude(List<FactSpool> gained) {
        ClassMembers known = new ClassMembers(() -> facts, facts.serialEnd(), tempSpace);
        CandidateFacts found = agenda.takeResults();
        ForwardStep forward = applyFresh(found, known);
        gained.forEach(forward::ofFacts);
        new Rederivation(schema.program, join(facts), resources.terms(), forward, found).run(agenda);
        equating.addAll(forward.equating);
        for (CandidateFacts round = found; schema.isStale() || !round.isEmpty() || agenda.groups.has(true); ) {
            foldGroups(true, round);
            round = nextRound(round, known);
        }
    }

    private ForwardStep applyFresh(CandidateFacts found, ClassMembers known) {
        // A rule that makes terms and is recursive would never end, so the check cannot wait.
        if (schema.program.needsStrata() && (renamed || (!schema.fresh.isEmpty() && makesTerms()))) {
            checkStrata();
        }
        ForwardStep forward = ForwardStep.adding(schema.program, join(facts), found, limits, known);
        Set<Rule> applied = coveredByLower && change.lower() != null
                ? Set.copyOf(change.lower().rules())
                : Set.of();
        for (CompiledRule each : schema.fresh) {
            if (each.rule.aggregate != null) {
                agenda.groups.addAll(each, join(facts));
            } else if (each.rule.need != null || !applied.contains(each.origin)) {
                forward.ofRule(each);
            }
        }
        schema.fresh.clear();
        coveredByLower = false;
        return forward;
    }

    private boolean makesTerms() {
        return schema.program.users.stream().anyMatch(each -> each.rule.is(Rule.Trait.MAKES_TERMS));
    }

    private void foldGroups(boolean monotone, CandidateFacts found) {
        if (agenda.groups.has(monotone)) {
            agenda.groups.fold(
                    monotone,
                    schema.program,
                    join(facts),
                    new TouchedGroups.Outcome(found, agenda.doomed, this::isRecursive));
        }
    }

    private CandidateFacts nextRound(CandidateFacts round, ClassMembers known) {
        CandidateFacts next = new CandidateFacts(tempSpace);
        if (round.isEmpty()) {
            if (schema.isStale()) {
                recompile();
                equating.addAll(applyFresh(next, known).equating);
            }
            return next;
        }
        NewFactFilter newFacts = new NewFactFilter(round, false, facts, schema, tempSpace);
        apply(newFacts.added, true);
        LongList parents = new LongArrayList(0);
        FactSpool chosen = choose(newFacts, parents, next);
        ForwardStep forward = ForwardStep.adding(schema.program, join(facts), next, limits, known);
        for (FactSpool added : List.of(newFacts.added, chosen)) {
            forward.ofFacts(added);
        }
        equating.addAll(forward.equating);
        equating.removeIf(each -> !schema.program.has(each));
        parents.forEach((long parent) -> equating.forEach(each -> forward.findPartner(each, parent)));
        if (!schema.program.indirect.isEmpty()) {
            IndirectStep step = indirect(facts);
            newFacts.added.forEach((s, p, o) -> step.ofFact(s, p, o, true));
        }
        limits.endRound(this::isRecursive);
        return next;
    }

    /** Decides on what a round has proposed, and adds the outcome to the facts. It lists the names that have gained children. */
    private FactSpool choose(NewFactFilter proposed, LongList parents, CandidateFacts deferred) {
        if (proposed.links.isEmpty() && proposed.restrictions.isEmpty()) {
            return proposed.links;
        }
        CandidateFacts choices = new CandidateFacts(tempSpace);
        RuleJoin join = join(facts);
        parents.addAll(new EqualNameLinker(join.representatives(), resources)
                .link(proposed.links.ofKind(RuleClosure.DIRECT).rows(), choices, deferred));
        new RestrictionGrouper(schema.program, join, resources.terms())
                .group(proposed.restrictions, change.lower() == null, choices, deferred);
        FactSpool chosen = new NewFactFilter(choices, true, facts, schema, tempSpace).added;
        apply(chosen, true);
        renamed |= !parents.isEmpty();
        if (!parents.isEmpty() && schema.program.needsStrata()) {
            checkStrata();
        }
        return chosen;
    }
}
