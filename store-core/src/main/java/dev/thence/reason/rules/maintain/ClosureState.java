package dev.thence.reason.rules.maintain;

import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.Stratification;
import dev.thence.reason.rules.eval.ConclusionLimits;
import dev.thence.reason.rules.eval.ForwardStep;
import dev.thence.reason.rules.eval.IndirectStep;
import dev.thence.reason.rules.eval.TouchedGroups;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.TempTables;
import dev.thence.reason.rules.facts.WorkingClosure;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import java.util.List;

/** A closure in the middle of its update, which is what the phases of a {@link Materialization} share. */
final class ClosureState {

    final Materialization.Resources resources;
    final ClosureChange change;
    final WorkingClosure working;
    final ConclusionLimits limits;
    final SchemaChanges schema;
    final Agenda agenda;

    /** The program that made the stored closure. */
    final Program first;

    /** The facts as they stand. Each {@link #apply} replaces them. */
    Facts facts;

    /** Whether any names have become equal. */
    boolean renamed;

    private final TempTables tempTables;

    ClosureState(
            Program first,
            List<Rule> rules,
            ClosureChange change,
            Materialization.Resources resources,
            WorkingClosure working) {
        this.resources = resources;
        this.change = change;
        this.working = working;
        this.limits = new ConclusionLimits(resources.maxConclusions());
        this.schema = new SchemaChanges(first, rules);
        this.agenda = new Agenda(resources.tempSpace(), limits);
        this.first = first;
        this.facts = working.facts(change.after(), change.lowerAfter());
        this.tempTables = new TempTables(resources.tempSpace(), resources.cache());
    }

    /** The facts as they were before the change. */
    Facts before() {
        return working.stored(change.before(), change.lowerBefore());
    }

    RuleJoin join(Facts view) {
        return new RuleJoin(view, resources.terms(), tempTables);
    }

    ForwardStep overdeletion(Facts view) {
        return ForwardStep.overdeletion(schema.program, join(view), agenda.suspects);
    }

    IndirectStep indirect(Facts view) {
        return new IndirectStep(
                schema.program,
                join(view),
                new IndirectStep.Findings(agenda.suspects, agenda.unblocked, agenda.groups));
    }

    void apply(FactSpool changed, boolean added) {
        if (!changed.isEmpty()) {
            working.push(changed, added);
            facts = working.facts(change.after(), change.lowerAfter());
        }
    }

    /** Compiles the rules for the schema as it is. What the dropped compiled rules concluded becomes suspect. */
    void recompile() {
        schema.recompile(facts, resources).forEach(overdeletion(facts)::ofRule);
    }

    void foldGroups(boolean monotone, CandidateFacts found) {
        if (agenda.groups.has(monotone)) {
            agenda.groups.fold(
                    monotone,
                    schema.program,
                    join(facts),
                    new TouchedGroups.Outcome(found, agenda.doomed, this::isRecursive));
        }
    }

    boolean isRecursive(CompiledRule compiledRule) {
        return Stratification.isRecursive(compiledRule, schema.program, facts, resources.terms());
    }

    void checkStrata() {
        Stratification.check(schema.program, facts, resources.terms());
    }
}
