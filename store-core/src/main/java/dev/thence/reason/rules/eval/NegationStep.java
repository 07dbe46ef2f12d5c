package dev.thence.reason.rules.eval;

import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.BodyOrder;
import dev.thence.reason.rules.model.CompiledRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the conclusions that a fact may block by matching a rule's negation. When the fact is added those conclusions
 * become suspects, and when it is removed they may hold again.
 */
public final class NegationStep {
    /** About how many steps it takes to overdelete and check what one fact concludes. */
    private static final int STEPS_PER_FACT = 8;

    private final Program program;
    private final RuleJoin join;
    private final ForwardStep forward;

    /**
     * The steps that the search through a rule's negations may still take, before it is cheaper to go over the whole
     * rule.
     */
    private final Map<CompiledRule, Long> allowances = new HashMap<>(0);

    public NegationStep(Program program, RuleJoin join, CandidateFacts out) {
        this.program = program;
        this.join = join;
        this.forward = ForwardStep.overdeletion(program, join, out);
    }

    public void of(long s, long p, long o) {
        for (PatternIndex.Entry entry : program.negated.matching(p, o)) {
            CompiledRule compiledRule = entry.compiledRule();
            join.start(compiledRule);
            if (forward.hasApplied(compiledRule) || !join.bind(entry.pattern(), s, p, o)) {
                continue;
            }
            BodyLiteral.Absent negation = (BodyLiteral.Absent) compiledRule.rule.body.get(entry.place());
            List<Integer> shared = new ArrayList<>(entry.pattern().slots());
            shared.retainAll(negation.inputs());
            if (!shared.isEmpty()) {
                forward.solve(
                        compiledRule, BodyOrder.of(compiledRule.rule.body, compiledRule.bindings, shared), () -> true);
            } else if (!through(negation, entry)) {
                forward.ofRule(compiledRule);
            }
        }
    }

    /**
     * Handles a negated pattern that shares no variable with the rule's body, by joining it with the rest of its
     * negation, which does. Returns whether that was done within the allowance of steps.
     */
    private boolean through(BodyLiteral.Absent negation, PatternIndex.Entry entry) {
        CompiledRule compiledRule = entry.compiledRule();
        List<BodyLiteral> bodyLiterals = new ArrayList<>(negation.bodyLiterals());
        bodyLiterals.remove(entry.pattern());
        bodyLiterals.addAll(compiledRule.rule.body);
        long end = join.steps() + allowances.computeIfAbsent(compiledRule, this::costOfWholeRule);
        forward.solve(
                compiledRule,
                BodyOrder.of(
                        bodyLiterals, compiledRule.bindings, entry.pattern().slots()),
                () -> join.steps() < end);
        allowances.put(compiledRule, end - join.steps());
        return join.steps() < end;
    }

    /** A lower bound on the cost of evaluating the whole rule, from the premise with the fewest facts. */
    private long costOfWholeRule(CompiledRule compiledRule) {
        long[] fixed = compiledRule.bindings;
        Facts.Reader reader = join.reader();
        return STEPS_PER_FACT
                * compiledRule.rule.body.stream()
                        .filter(BodyLiteral.Match.class::isInstance)
                        .mapToLong(bodyLiteral -> reader.estimate((BodyLiteral.Match) bodyLiteral, fixed))
                        .min()
                        .orElse(0);
    }
}
