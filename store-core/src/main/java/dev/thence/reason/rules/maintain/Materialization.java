package dev.thence.reason.rules.maintain;

import static dev.thence.reason.rules.facts.FactRows.OBJECT;
import static dev.thence.reason.rules.facts.FactRows.PREDICATE;
import static dev.thence.reason.rules.facts.FactRows.SUBJECT;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Indexes;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.Stratification;
import dev.thence.reason.rules.eval.BackwardCheck;
import dev.thence.reason.rules.eval.ConclusionLimits;
import dev.thence.reason.rules.eval.ForwardStep;
import dev.thence.reason.rules.eval.NegationStep;
import dev.thence.reason.rules.eval.SameAsGroups;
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
import dev.thence.storage.Table;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Brings a {@link RuleClosure} up to date with one change to the RDFS closure or to the rules. The method is delete and
 * rederive (DRed), with ranks to keep the deletion from spreading further than it must.
 *
 * <p>The invariant is that each fact has a derivation from facts of lower rank, so no fact supports itself. There are
 * three phases.
 *
 * <p>Overdelete: a fact that loses a premise is a suspect. It stays if a {@code BackwardCheck} finds another derivation
 * from lower ranks. Otherwise it is deleted, and its own consequences become suspects.
 *
 * <p>Rederive: each deleted fact that still has any derivation comes back, with a new rank.
 *
 * <p>Insert: the consequences of the new and the rederived facts are added by semi-naive evaluation.
 *
 * <p>The RDFS closure is exact already, so deletion never spreads through it. A negation is judged by the facts as they
 * stand: a new fact that it matches makes the rule's conclusion a suspect, for another pass, and a deleted one has the
 * conclusion rederived. With stratified rules each pass settles at least one more stratum.
 */
public final class Materialization {
    /** What a commit lends to the engine. The limit is on the conclusions that one of the user's rules may draw. */
    public record Resources(RuleTerms terms, TempSpace tempSpace, BlockCache cache, long maxConclusions) {}

    /**
     * How the RDFS closure has changed. The spools hold the quads that it has lost and gained, in SPOG order.
     *
     * @param edges whether its schema edges have changed
     */
    public record Change(Indexes before, Indexes after, RowSpool lost, RowSpool gained, boolean edges) {}

    private final Resources resources;
    private final TempSpace tempSpace;
    private final TempTables tempTables;
    private final List<Rule> rules;
    private final Indexes base;
    private final WorkingClosure working;
    private final ConclusionLimits limits;

    private Program program;
    private Facts facts;

    /** Whether the schema or the rules have changed since the program was compiled. */
    private boolean stale;

    private boolean recompiled;
    /** Whether the RDFS closure has gained a triple that gives another name to a constant of the rules. */
    private boolean renamed;

    /** The program's compiled rules that have not yet been applied to all the facts. */
    private final Set<CompiledRule> fresh = new LinkedHashSet<>();

    private CandidateFacts suspects;

    /** The triples that have been retracted in this pass. */
    private final List<FactSpool> retracted = new ArrayList<>();

    /** The conclusions that a retracted fact may have blocked through a negation. */
    private CandidateFacts unblocked;

    /** @param stored the closure's six tables, which the program has made from the RDFS closure as it was */
    public Materialization(
            Program program, List<List<Table>> stored, List<Rule> rules, Indexes base, Resources resources) {
        this(
                program,
                new WorkingClosure(stored, new TempTables(resources.tempSpace(), resources.cache())),
                rules,
                base,
                resources);
    }

    /** For a closure of which nothing is stored. */
    public static Materialization fromNothing(List<Rule> rules, Indexes base, Resources resources) {
        return new Materialization(
                Program.NONE, Collections.nCopies(RuleClosure.OWL.indexes().size(), List.of()), rules, base, resources);
    }

    private Materialization(
            Program program, WorkingClosure working, List<Rule> rules, Indexes base, Resources resources) {
        this.resources = resources;
        this.tempSpace = resources.tempSpace();
        this.tempTables = new TempTables(tempSpace, resources.cache());
        this.limits = new ConclusionLimits(resources.maxConclusions(), resources.terms());
        this.program = program;
        this.rules = rules;
        this.base = base;
        this.working = working;
        this.facts = working.facts(base);
        this.stale = !program.isOf(rules);
        this.suspects = new CandidateFacts(tempSpace);
        this.unblocked = new CandidateFacts(tempSpace);
    }

    /** An upper bound on the number of facts that have been added or removed. */
    public long changedFacts() {
        return working.size();
    }

    /** The rows that belong on top of one of the closure's tables, oldest first. Several threads may ask at once. */
    public List<BatchedRows> changes(long kind, QuadOrder order) {
        return working.changes(kind, order);
    }

    /**
     * Runs once, and gives the program as it now is.
     *
     * @throws InputException if a rule's conclusion can lead back to its own negation, or to its own making of terms
     * @throws LimitException if there are too many equal names, compiled rules, readings of a list or conclusions of
     *     one rule
     */
    public Program run(Change change) {
        stale |= change.edges;
        FactSpool gained =
                program.compiledRules.isEmpty() ? new FactSpool(tempSpace) : FactSpool.of(change.gained, tempSpace);
        if (!program.compiledRules.isEmpty()) {
            lose(change);
            handOver(gained, change.edges);
        }
        for (int pass = 0; pass == 0 || !suspects.isEmpty(); pass++) {
            if (pass > rules.size()) {
                checkStrata();
                checkStrataThroughSchema();
                throw new InputException(
                        "the rules do not settle: through the schema, a conclusion leads back to its own NOT");
            }
            retractUnsupported();
            conclude(pass == 0 ? gained : new FactSpool(tempSpace));
        }
        if (!program.negated.isEmpty()) {
            if (program.risk == Stratification.Risk.UNKNOWN) {
                checkStrata();
            }
            if (recompiled || !gained.isEmpty()) {
                checkStrataThroughSchema();
            }
        }
        return program;
    }

    private void checkStrata() {
        Stratification.check(program, facts, resources.terms());
    }

    /**
     * A rule that concludes schema under a negation may close a cycle through a triple that it does not conclude just
     * now. So this computes all that could hold if every negation were true, and looks for a cycle in the program which
     * that schema gives.
     */
    private void checkStrataThroughSchema() {
        if (program.risk == Stratification.Risk.THROUGH_SCHEMA) {
            List<Rule> relaxed = new ArrayList<>(rules);
            rules.stream().filter(Rule::hasNegation).map(Rule::withoutNegation).forEach(relaxed::add);
            Materialization most = new Materialization(program, working.fork(), relaxed, base, resources);
            most.recompile();
            most.conclude(new FactSpool(tempSpace));
            Stratification.checkThroughSchema(most.program, most.facts, resources.terms());
        }
    }

    private RuleJoin join(Facts state) {
        return new RuleJoin(state, resources.terms(), tempTables);
    }

    private ForwardStep overdeletion(Facts state) {
        return ForwardStep.overdeletion(program, join(state), suspects);
    }

    private void lose(Change change) {
        if (change.lost.size() == 0) {
            return;
        }
        Scan still = new Scan(base, Regime.RDFS, GraphSet.ALL, true);
        still.expectSubjectsToVary();
        FactSpool gone = new FactSpool(tempSpace);
        FactSpool.of(change.lost, tempSpace).forEach((s, p, o) -> {
            if (!still.open(s, p, o, Scan.ANY).next()) {
                stale |= program.dependsOn(s, p, o);
                gone.add(s, p, o, 0, false);
            }
        });
        retract(gone, working.facts(change.before));
    }

    /** Makes suspects of the consequences of facts that are being deleted. The state must still have those facts. */
    private void retract(FactSpool going, Facts state) {
        retracted.add(going);
        overdeletion(state).ofFacts(going);
        if (!program.negated.isEmpty()) {
            going.forEach(new NegationStep(program, join(state), unblocked)::of);
        }
    }

    /**
     * Removes the facts that the RDFS closure now has itself, and makes suspects of the conclusions that its new facts
     * block. The RDFS closure takes over the consequences of those facts too, except any that needed a schema edge
     * which has just been removed. So if the edges have changed, those consequences become suspects.
     */
    private void handOver(FactSpool gained, boolean edgesChanged) {
        Facts.Reader own = facts.new Reader();
        FactSpool moved = new FactSpool(tempSpace);
        NegationStep blocked = program.negated.isEmpty() ? null : new NegationStep(program, join(facts), suspects);
        gained.forEach((s, p, o) -> {
            stale |= program.dependsOn(s, p, o);
            renamed |= program.renamesConclusion(s, p, o);
            if (own.findDerived(s, p, o)) {
                note(s, p, o, own.rank, own.isPath(), moved);
            } else if (blocked != null) {
                blocked.of(s, p, o);
            }
        });
        if (edgesChanged) {
            overdeletion(facts).ofFacts(moved);
        }
        apply(moved, false);
    }

    /** Notes a fact that is to come into the closure, or to go from it. */
    private void note(long s, long p, long o, long rank, boolean path, FactSpool changed) {
        stale |= program.dependsOnDerived(s, p, o, path);
        changed.add(s, p, o, rank, path);
    }

    private void apply(FactSpool changed, boolean added) {
        if (!changed.isEmpty()) {
            working.push(changed, added);
            facts = working.facts(base);
        }
    }

    private void retractUnsupported() {
        while (stale || !suspects.isEmpty()) {
            if (suspects.isEmpty()) {
                recompile();
                continue;
            }
            Rows suspect = suspects.sorted();
            suspects = new CandidateFacts(tempSpace);
            BackwardCheck support = new BackwardCheck(program, join(facts));
            Facts.Reader fact = facts.new Reader();
            FactSpool removed = new FactSpool(tempSpace);
            while (suspect.next()) {
                // The lost derivation matters only if its rank is low enough to have been the one that supports the
                // fact.
                if (fact.findDerived(suspect.key(SUBJECT), suspect.key(PREDICATE), suspect.key(OBJECT))
                        && CandidateFacts.rank(suspect.value) <= fact.rank
                        && !stays(fact, support)) {
                    note(fact.s, fact.p, fact.o, fact.rank, fact.isPath(), removed);
                }
            }
            if (!removed.isEmpty()) {
                retract(removed, facts);
                apply(removed, false);
            }
        }
    }

    /**
     * A fact derived by transitivity survives only by another such derivation. Any other survives by any derivation of
     * lower rank.
     */
    private static boolean stays(Facts.Reader fact, BackwardCheck support) {
        return support.find(fact.s, fact.p, fact.o, fact.rank, true) >= 0
                || (!fact.isPath() && support.find(fact.s, fact.p, fact.o, fact.rank, false) >= 0);
    }

    /**
     * Compiles the rules again. What the dropped compiled rules concluded becomes suspect, and the new ones are noted.
     */
    private void recompile() {
        Program next = Program.compile(rules, facts, resources.terms(), tempSpace);
        ForwardStep overdeleting = overdeletion(facts);
        for (CompiledRule old : program.compiledRules) {
            if (!next.compiledRules.contains(old)) {
                fresh.remove(old);
                overdeleting.ofRule(old);
            }
        }
        next.compiledRules.stream()
                .filter(each -> !program.compiledRules.contains(each))
                .forEach(fresh::add);
        program = next;
        stale = false;
        recompiled = true;
    }

    private void conclude(FactSpool gained) {
        checkGroups(gained);
        ClassMembers known = new ClassMembers(() -> facts, facts.serialEnd(), tempSpace);
        CandidateFacts found = new CandidateFacts(tempSpace);
        applyFresh(found, known).ofFacts(gained);
        rederive(found);
        for (CandidateFacts round = found; stale || !round.isEmpty(); ) {
            round = nextRound(round, known);
        }
    }

    /** Finds which of the deleted or unblocked facts have a derivation from the facts that remain. */
    private void rederive(CandidateFacts found) {
        BackwardCheck support = new BackwardCheck(program, join(facts));
        FactSpool.TripleConsumer seek = (s, p, o) -> {
            long asPath = support.find(s, p, o, Long.MAX_VALUE, true);
            long rank = asPath >= 0 ? asPath : support.find(s, p, o, Long.MAX_VALUE, false);
            if (rank >= 0) {
                found.add(s, p, o, rank + 1, asPath >= 0);
            }
        };
        retracted.forEach(each -> each.forEach(seek));
        retracted.clear();
        if (!unblocked.isEmpty()) {
            for (Rows row = unblocked.sorted(); row.next(); ) {
                seek.accept(row.key(SUBJECT), row.key(PREDICATE), row.key(OBJECT));
            }
            unblocked = new CandidateFacts(tempSpace);
        }
    }

    private ForwardStep applyFresh(CandidateFacts found, ClassMembers known) {
        // A rule that makes terms and is recursive would never end, so the check cannot wait.
        if (renamed || (!fresh.isEmpty() && rules.stream().anyMatch(rule -> rule.is(Rule.Trait.MAKES_TERMS)))) {
            renamed = false;
            checkStrata();
        }
        ForwardStep forward = ForwardStep.adding(program, join(facts), found, limits, known);
        fresh.forEach(forward::ofRule);
        fresh.clear();
        return forward;
    }

    private CandidateFacts nextRound(CandidateFacts round, ClassMembers known) {
        CandidateFacts next = new CandidateFacts(tempSpace);
        if (round.isEmpty()) {
            recompile();
            applyFresh(next, known);
            return next;
        }
        NewFactFilter newFacts = new NewFactFilter(program, facts, tempSpace);
        round.sorted().forEachBatch(newFacts::admit);
        stale |= newFacts.changesProgram;
        FactSpool added = newFacts.added;
        if (!added.isEmpty()) {
            apply(added, true);
            checkGroups(added);
            if (newFacts.renamesConclusions) {
                checkStrata();
            }
            ForwardStep.adding(program, join(facts), next, limits, known).ofFacts(added);
            if (!program.negated.isEmpty()) {
                added.forEach(new NegationStep(program, join(facts), suspects)::of);
            }
        }
        return next;
    }

    private void checkGroups(FactSpool added) {
        Facts.Reader reader = facts.new Reader();
        if (program.sameAs == Ids.NONE
                || !reader.open(Scan.ANY, program.sameAs, Scan.ANY, true, false).next()) {
            return;
        }
        SameAsGroups groups = new SameAsGroups();
        added.forEach(RuleClosure.DIRECT, (s, p, o) -> {
            LongList names = p == program.sameAs ? groups.excess(s, p, reader) : LongList.of();
            if (!names.isEmpty()) {
                BackwardCheck support = new BackwardCheck(program, join(facts));
                boolean derived = reader.findDerived(s, p, o) && support.find(s, p, o, reader.rank, false) >= 0;
                throw SameAsGroups.refusal(
                        names,
                        derived ? support.derivation().wording(resources.terms()) : "The data says so",
                        resources.terms());
            }
        });
    }
}
