package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The groups of aggregates whose rows may have changed, and that are yet to be folded again. A group is known by the fact that holds
 * its result, without the result itself. A monotone aggregate's groups are folded in each round, as its recursion needs. The others
 * wait until the facts have settled.
 */
public final class TouchedGroups {

    /**
     * Takes what the folding of groups shows.
     *
     * @param gained the facts that hold, and are not stored
     * @param lost the stored facts that do not hold
     * @param isRecursive is asked of an aggregate that has an {@linkplain BodyLiteral.Fold#irregularity irregular} row
     */
    public record Outcome(CandidateFacts gained, CandidateFacts lost, Predicate<CompiledRule> isRecursive) {}

    private final TempSpace tempSpace;
    private final ConclusionLimits limits;
    private @Nullable CandidateFacts monotone;
    private @Nullable CandidateFacts stratified;
    private @Nullable CompiledRule current;

    public TouchedGroups(TempSpace tempSpace, ConclusionLimits limits) {
        this.tempSpace = tempSpace;
        this.limits = limits;
    }

    public boolean has(boolean ofMonotone) {
        return (ofMonotone ? monotone : stratified) != null;
    }

    /** Adds the group that a join has bound. */
    void add(CompiledRule compiledRule, RuleJoin join) {
        Triple head = join.triple(requireNonNull(compiledRule.rule.head));
        if (requireNonNull(compiledRule.rule.aggregate).isMonotone()) {
            monotone = monotone == null ? new CandidateFacts(tempSpace) : monotone;
            monotone.add(head.s(), head.p(), head.o(), 1, false);
        } else {
            stratified = stratified == null ? new CandidateFacts(tempSpace) : stratified;
            stratified.add(head.s(), head.p(), Hidden.UNIT, 1, false);
        }
    }

    /** Adds all the groups of an aggregate. */
    public void addAll(CompiledRule compiledRule, RuleJoin join) {
        BodyLiteral.Aggregate aggregate = requireNonNull(compiledRule.rule.aggregate);
        join.overdeleting = true;
        join.onSteps(steps -> limits.countSteps(compiledRule.rule, steps));
        join.start(compiledRule);
        if (aggregate.inputs().isEmpty()) {
            add(compiledRule, join);
            return;
        }
        for (int branch = 0; branch < aggregate.branches().size(); branch++) {
            join.solve(compiledRule.rule.planForGroups(branch, compiledRule.bindings), 0, 0, rank -> {
                add(compiledRule, join);
                return true;
            });
        }
    }

    /** Folds the groups of one kind of aggregate in a join's state, and forgets them. */
    public void fold(boolean ofMonotone, Program program, RuleJoin join, Outcome out) {
        CandidateFacts groups = requireNonNull(ofMonotone ? monotone : stratified);
        monotone = ofMonotone ? null : monotone;
        stratified = ofMonotone ? stratified : null;
        Facts.Reader stored = join.reader();
        Set<CompiledRule> judged = new HashSet<>(0);
        join.onSteps(steps -> limits.countSteps(requireNonNull(current).rule, steps));
        groups.forEach((s, p, o) -> {
            CompiledRule compiledRule = current != null && current.conclusion().p() == p
                    ? current
                    : program.conclusions.matching(p, Scan.ANY).get(0).compiledRule();
            current = compiledRule;
            long[] result = fold(compiledRule, s, ofMonotone ? o : Scan.ANY, join);
            String irregularity = join.subpatterns().irregularity();
            if (irregularity != null && judged.add(compiledRule) && out.isRecursive.test(compiledRule)) {
                throw new InputException("the rule " + compiledRule.rule.name
                        + " is recursive through an aggregate, so more rows must never undo its conclusion. But "
                        + irregularity);
            }
            boolean isStored = false;
            for (boolean more = stored.find(s, p, ofMonotone ? o : Scan.ANY); more; more = stored.next()) {
                isStored |= stored.o == result[0];
                if (stored.o != result[0]) {
                    out.lost.add(s, p, stored.o, 1, false);
                }
            }
            if (!isStored && result[0] != Ids.NONE) {
                limits.count(compiledRule, 1);
                out.gained.add(s, p, result[0], 1 + result[1], false);
            }
        });
    }

    /** The object of a group's fact, or {@link Ids#NONE} if it has none, and the highest rank that it rests on. */
    private static long[] fold(CompiledRule compiledRule, long subject, long object, RuleJoin join) {
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        long[] result = new long[2];
        join.start(compiledRule);
        join.tick(1);
        if (join.bind(head.s(), subject) && (object == Scan.ANY || join.bind(head.o(), object))) {
            join.solve(compiledRule.rule.planFromHead(compiledRule.bindings), 0, 0, rank -> {
                result[0] = join.slots[head.o()];
                result[1] = rank;
                return false;
            });
        }
        return result;
    }
}
