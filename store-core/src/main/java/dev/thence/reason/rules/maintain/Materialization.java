package dev.thence.reason.rules.maintain;

import dev.thence.InputException;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.Stratification;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.TempTables;
import dev.thence.reason.rules.facts.WorkingClosure;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.sort.TempSpace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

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

    private final ClosureState state;
    private final SchemaChanges schema;
    private final Retraction retraction;
    private final Insertion insertion;

    /** @param program the one that made the stored closure, or {@link Program#NONE} to start from nothing */
    public Materialization(
            RuleClosure closure, Program program, List<Rule> rules, ClosureChange change, Resources resources) {
        boolean anew = program.size() == 0;
        WorkingClosure working = new WorkingClosure(
                closure,
                anew ? Collections.nCopies(closure.indexes().size(), List.of()) : closure.tables(change.after()),
                new TempTables(resources.tempSpace(), resources.cache()));
        this.state = new ClosureState(program, rules, change, resources, working);
        this.schema = state.schema;
        this.retraction = new Retraction(state);
        this.insertion = new Insertion(state, anew && rules.stream().noneMatch(rule -> rule.is(Rule.Trait.DATATYPES)));
    }

    /** An upper bound on the number of facts that have been added or removed. */
    public long changedFacts() {
        return state.working.size();
    }

    /** The rows that belong on top of one of the closure's tables, oldest first. Several threads may ask at once. */
    public List<BatchedRows> changes(long kind, QuadOrder order) {
        return state.working.changes(kind, order);
    }

    public Facts facts() {
        return state.facts;
    }

    /** What it has changed, for a closure that lies on this one. */
    public ClosureChange.Lower asLower() {
        FactSpool lost = new FactSpool(state.resources.tempSpace());
        FactSpool gained = new FactSpool(state.resources.tempSpace());
        if (state.first.size() > 0) {
            state.working.difference(lost, gained);
        }
        return new ClosureChange.Lower(
                schema.program.rules, Facts.of(state.change.before(), RuleClosure.OWL), state.facts, lost, gained);
    }

    /**
     * Runs once, and gives the program as it now is.
     *
     * @throws InputException if a rule's conclusion can lead back to its own negation, aggregate or making of terms, or if a recursive
     *     aggregate has a row that makes it other than monotone
     * @throws LimitException if there are too many compiled rules, readings of a list or conclusions of one rule
     */
    public Program run() {
        List<FactSpool> gained = state.first.size() == 0 ? List.of() : retraction.takeChange();
        for (int pass = 0; pass == 0 || !state.agenda.isEmpty(); pass++) {
            if (pass > 2 * schema.program.rules.size() + 2) {
                state.checkStrata();
                checkStrataThroughSchema();
                throw new InputException(
                        "the rules do not settle: through the schema, a conclusion leads back to its own NOT");
            }
            retraction.retractUnsupported();
            insertion.conclude(pass == 0 ? gained : List.of());
            if (state.agenda.awaitsOnlyGroups()) {
                state.foldGroups(false, state.agenda.results);
            }
        }
        boolean recompiled = !schema.program.equals(state.first);
        if (schema.program.needsStrata()) {
            if (schema.program.risk == Stratification.Risk.UNKNOWN) {
                state.checkStrata();
            }
            Stratification.checkAssumptions(
                    schema.program, state.facts, state.resources.terms(), state.resources.tempSpace());
            if (recompiled || gained.stream().anyMatch(each -> !each.isEmpty())) {
                checkStrataThroughSchema();
            }
        }
        if (state.first.size() > 0 && (recompiled || state.renamed)) {
            checkNewRecursion();
        }
        return schema.program;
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
            ClosureState most =
                    new ClosureState(schema.program, relaxed, state.change, state.resources, state.working.fork());
            most.recompile();
            new Insertion(most, false).conclude(List.of());
            Stratification.checkThroughSchema(most.schema.program, most.facts, state.resources.terms());
        }
    }

    /** An aggregate that the schema has just made recursive may have rows which it could have only while it was not. */
    private void checkNewRecursion() {
        Facts before = state.before();
        for (CompiledRule each : schema.program.users) {
            if (each.rule.aggregate != null
                    && state.isRecursive(each)
                    && !Stratification.isRecursive(each, state.first, before, state.resources.terms())) {
                state.agenda.groups.addAll(each, state.join(state.facts));
            }
        }
        state.foldGroups(true, new CandidateFacts(state.resources.tempSpace()));
    }
}
