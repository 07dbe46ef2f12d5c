package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.IndirectPremise;
import dev.thence.reason.rules.model.Rule;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.RowSpool;
import dev.thence.term.Ids;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds what a changed fact or quad bears on as the match of an {@link IndirectPremise}. The state must have that fact, so it is the
 * state after an insertion or before a deletion. The search takes every negation to hold, and so may find too much, but misses
 * nothing.
 */
public final class IndirectStep {

    /** About how many steps it takes to overdelete and check what one fact concludes. */
    private static final int STEPS_PER_FACT = 8;

    /**
     * Where the findings go.
     *
     * @param suspects the conclusions that may have lost a derivation
     * @param unblocked those that may have gained one
     */
    public record Findings(CandidateFacts suspects, CandidateFacts unblocked, TouchedGroups groups) {}

    private final Program program;
    private final RuleJoin join;
    private final Findings out;
    private final Direction weakening;
    private final Direction strengthening;

    /** The search for conclusions that may be lost, or that for conclusions that may be gained. */
    private record Direction(ForwardStep forward, Map<CompiledRule, Long> allowances) {}

    public IndirectStep(Program program, RuleJoin join, Findings out) {
        this.program = program;
        this.join = join;
        this.out = out;
        this.weakening = new Direction(ForwardStep.overdeletion(program, join, out.suspects), new HashMap<>(0));
        this.strengthening = new Direction(ForwardStep.overdeletion(program, join, out.unblocked), new HashMap<>(0));
    }

    public void ofFact(long s, long p, long o, boolean gained) {
        for (PatternIndex.Entry entry : program.indirect.matching(p, o)) {
            join.start(entry.compiledRule());
            if (join.bind(entry.pattern(), s, p, o)) {
                follow(entry, gained);
            }
        }
    }

    /** Takes quads that have come or gone, either as asserted ones or in the RDFS closure. */
    public void ofQuads(RowSpool quads, boolean asserted, boolean gained) {
        for (Rows row = quads.rows(); row.next(); ) {
            for (PatternIndex.Entry entry : program.quads.matching(row.k1, row.k2)) {
                BodyLiteral.Quad quad = (BodyLiteral.Quad)
                        entry.compiledRule().rule.indirect.get(entry.place()).literal();
                join.start(entry.compiledRule());
                if (quad.asserted() == asserted
                        && join.bind(entry.pattern(), row.k0, row.k1, row.k2)
                        && (quad.graph() == BodyLiteral.Quad.ANY_GRAPH
                                || (row.k3 != Ids.NONE && join.bind(quad.graph(), row.k3)))) {
                    follow(entry, gained);
                }
            }
        }
    }

    private void follow(PatternIndex.Entry entry, boolean gained) {
        CompiledRule compiledRule = entry.compiledRule();
        Rule rule = compiledRule.rule;
        IndirectPremise premise = rule.indirect.get(entry.place());
        boolean weakens = gained != premise.positive();
        join.tick(1);
        if (rule.aggregate != null) {
            BodyLiteral.Match head = requireNonNull(rule.head);
            join.solve(rule.planAfterIndirect(entry.place(), true, compiledRule.bindings), 0, 0, rank -> {
                out.groups.add(compiledRule, join);
                if (weakens && requireNonNull(rule.aggregate).isMonotone()) {
                    out.suspects.add(join.slots[head.s()], join.slots[head.p()], join.slots[head.o()], 1, false);
                }
                return true;
            });
            return;
        }
        Direction direction = weakens ? weakening : strengthening;
        if (direction.forward.hasApplied(compiledRule)) {
            return;
        }
        if (premise.outermost() instanceof BodyLiteral.Quad
                || !Collections.disjoint(
                        premise.literal().slots(), premise.outermost().inputs())) {
            direction.forward.solve(
                    compiledRule, rule.planAfterIndirect(entry.place(), false, compiledRule.bindings), () -> true);
        } else if (!throughContext(entry, direction)) {
            direction.forward.ofRule(compiledRule);
        }
    }

    /**
     * Handles a pattern that shares no variable with the rule's body, by joining it with the rest of its negation, which does. It has
     * an allowance of steps, past which it is cheaper to go over the whole rule. Returns whether it kept within that.
     */
    private boolean throughContext(PatternIndex.Entry entry, Direction direction) {
        CompiledRule compiledRule = entry.compiledRule();
        long end = join.steps() + direction.allowances.computeIfAbsent(compiledRule, this::costOfWholeRule);
        direction.forward.solve(
                compiledRule,
                compiledRule.rule.planAfterIndirect(entry.place(), true, compiledRule.bindings),
                () -> join.steps() < end);
        direction.allowances.put(compiledRule, end - join.steps());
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
