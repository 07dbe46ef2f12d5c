package dev.thence.reason.rules.eval;

import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.RelevantVariables;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Ids;
import java.util.function.Consumer;

/** Starts a {@link RuleJoin} from the facts of a batch, as matches of one premise. */
final class BatchJoin {
    /** How many facts can be filtered in the time that it takes to join one. */
    private static final int JOIN_COST = 32;

    private final RuleJoin join;
    private final FactBatch batch;

    BatchJoin(RuleJoin join, FactBatch batch) {
        this.join = join;
        this.batch = batch;
    }

    /** Gives all the solutions of a compiled rule's body. */
    void solveAll(CompiledRule compiledRule, RuleJoin.Solutions out) {
        seed(compiledRule, false, out, premise -> {
            for (int row = 0; row < batch.size; row++) {
                solveFrom(premise, row, out);
            }
        });
    }

    /** Gives the solutions in which a fact matches a premise. */
    void solveFrom(PatternIndex.Entry premise, int row, RuleJoin.Solutions out) {
        CompiledRule compiledRule = premise.compiledRule();
        join.tick(1);
        join.start(compiledRule);
        if (join.bind(premise.pattern(), batch.subjects[row], batch.predicates[row], batch.objects[row])) {
            Rule rule = compiledRule.rule;
            // The search through the stored conclusion must not count that fact's own rank.
            if (join.overdeleting && rule.isSparse()) {
                join.solve(
                        rule.planAfterThroughHead(premise.place(), compiledRule.bindings),
                        0,
                        0,
                        highest -> out.accept(compiledRule.rank));
                return;
            }
            boolean standsForOthers =
                    join.overdeleting && compiledRule.decidingSlot(premise.pattern()) != RelevantVariables.ALL;
            join.solve(
                    rule.planAfter(premise.place(), compiledRule.bindings),
                    0,
                    Math.max(standsForOthers ? 0 : batch.ranks[row], compiledRule.rank),
                    out);
        }
    }

    /**
     * Chooses the premise that will make the least work, and reads its matches into the batch. The consumer gets that
     * premise each time that the batch is ready. A body with no premise is solved directly.
     *
     * @param filtersByClass whether the consumer can test a node's class without a join
     */
    void seed(
            CompiledRule compiledRule,
            boolean filtersByClass,
            RuleJoin.Solutions ofNoPremise,
            Consumer<PatternIndex.Entry> out) {
        Rule rule = compiledRule.rule;
        long[] fixed = compiledRule.bindings;
        boolean derivedOnly = !rule.body.isEmpty() && !compiledRule.addsTo(true);
        Facts.Reader fact = join.reader();
        int first = -1;
        long least = Long.MAX_VALUE;
        for (int place = 0; place < rule.body.size(); place++) {
            if (rule.body.get(place) instanceof BodyLiteral.Match each) {
                long work = fact.open(fixed[each.s()], fixed[each.p()], fixed[each.o()], each.direct(), derivedOnly)
                                .estimate()
                        * (filtersByClass && compiledRule.onlyAsksForClassesAfter(place) ? 1 : JOIN_COST);
                first = work < least ? place : first;
                least = Math.min(work, least);
            }
        }
        if (first < 0) {
            join.start(compiledRule);
            join.solve(rule.planFromNothing(fixed), 0, compiledRule.rank, ofNoPremise);
            return;
        }
        BodyLiteral.Match pattern = (BodyLiteral.Match) rule.body.get(first);
        PatternIndex.Entry premise = new PatternIndex.Entry(compiledRule, pattern, first);
        fact.open(fixed[pattern.s()], fixed[pattern.p()], fixed[pattern.o()], pattern.direct(), derivedOnly);
        while (fact.fill(batch)) {
            join.tick(batch.size);
            out.accept(premise);
            long last = batch.objects[batch.size - 1];
            if (!compiledRule.addsTo(false) && !Ids.isObjectOnly(last)) {
                fact.skipObject(last);
            }
        }
    }
}
