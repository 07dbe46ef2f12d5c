package dev.thence.reason.rules.maintain;

import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.eval.ForwardStep;
import dev.thence.reason.rules.eval.IndirectStep;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.ClassMembers;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.storage.sort.TempSpace;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The later phases of a {@link Materialization}: it rederives what it can, and adds consequences round by round until none is new. */
final class Insertion {

    private final ClosureState state;
    private final SchemaChanges schema;
    private final Agenda agenda;
    private final TempSpace tempSpace;

    /** Whether the rules of the lower closure have been applied to all the facts that there are, as they have if this one is new. */
    private boolean coveredByLower;

    /** The rules that have made names equal in this commit, and so may have further partners for them. */
    private final Set<CompiledRule> equating = new LinkedHashSet<>(0);

    Insertion(ClosureState state, boolean coveredByLower) {
        this.state = state;
        this.schema = state.schema;
        this.agenda = state.agenda;
        this.tempSpace = state.resources.tempSpace();
        this.coveredByLower = coveredByLower;
    }

    void conclude(List<FactSpool> gained) {
        ClassMembers known = new ClassMembers(() -> state.facts, state.facts.serialEnd(), tempSpace);
        CandidateFacts found = agenda.takeResults();
        ForwardStep forward = applyFresh(found, known);
        gained.forEach(forward::ofFacts);
        new Rederivation(schema.program, state.join(state.facts), state.resources.terms(), forward, found).run(agenda);
        equating.addAll(forward.equating);
        for (CandidateFacts round = found; schema.isStale() || !round.isEmpty() || agenda.groups.has(true); ) {
            state.foldGroups(true, round);
            round = nextRound(round, known);
        }
    }

    private ForwardStep applyFresh(CandidateFacts found, ClassMembers known) {
        // A rule that makes terms and is recursive would never end, so the check cannot wait.
        if (schema.program.needsStrata() && (state.renamed || (!schema.fresh.isEmpty() && makesTerms()))) {
            state.checkStrata();
        }
        ForwardStep forward = ForwardStep.adding(schema.program, state.join(state.facts), found, state.limits, known);
        Set<Rule> applied = coveredByLower && state.change.lower() != null
                ? Set.copyOf(state.change.lower().rules())
                : Set.of();
        for (CompiledRule each : schema.fresh) {
            if (each.rule.aggregate != null) {
                agenda.groups.addAll(each, state.join(state.facts));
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

    private CandidateFacts nextRound(CandidateFacts round, ClassMembers known) {
        CandidateFacts next = new CandidateFacts(tempSpace);
        if (round.isEmpty()) {
            if (schema.isStale()) {
                state.recompile();
                equating.addAll(applyFresh(next, known).equating);
            }
            return next;
        }
        NewFactFilter newFacts = new NewFactFilter(round, false, state.facts, schema, tempSpace);
        state.apply(newFacts.added, true);
        LongList parents = new LongArrayList(0);
        FactSpool chosen = choose(newFacts, parents, next);
        ForwardStep forward = ForwardStep.adding(schema.program, state.join(state.facts), next, state.limits, known);
        for (FactSpool added : List.of(newFacts.added, chosen)) {
            forward.ofFacts(added);
        }
        equating.addAll(forward.equating);
        equating.removeIf(each -> !schema.program.has(each));
        parents.forEach((long parent) -> equating.forEach(each -> forward.findPartner(each, parent)));
        if (!schema.program.indirect.isEmpty()) {
            IndirectStep step = state.indirect(state.facts);
            newFacts.added.forEach((s, p, o) -> step.ofFact(s, p, o, true));
        }
        state.limits.endRound(state::isRecursive);
        return next;
    }

    /** Decides on what a round has proposed, and adds the outcome to the facts. It lists the names that have gained children. */
    private FactSpool choose(NewFactFilter proposed, LongList parents, CandidateFacts deferred) {
        if (proposed.links.isEmpty() && proposed.restrictions.isEmpty()) {
            return proposed.links;
        }
        CandidateFacts choices = new CandidateFacts(tempSpace);
        RuleJoin join = state.join(state.facts);
        parents.addAll(new EqualNameLinker(join.representatives(), state.resources)
                .link(proposed.links.ofKind(RuleClosure.DIRECT).rows(), choices, deferred));
        new RestrictionGrouper(schema.program, join, state.resources.terms())
                .group(proposed.restrictions, state.change.lower() == null, choices, deferred);
        FactSpool chosen = new NewFactFilter(choices, true, state.facts, schema, tempSpace).added;
        state.apply(chosen, true);
        state.renamed |= !parents.isEmpty();
        if (!parents.isEmpty() && schema.program.needsStrata()) {
            state.checkStrata();
        }
        return chosen;
    }
}
