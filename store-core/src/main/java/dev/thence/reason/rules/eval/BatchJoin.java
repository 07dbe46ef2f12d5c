package dev.thence.reason.rules.eval;

import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.Join;
import dev.thence.reason.rules.model.Goal;
import dev.thence.reason.rules.model.Instance;
import dev.thence.reason.rules.model.Projection;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Ids;
import java.util.function.Consumer;

/** Starts a {@link Join} from the facts of a batch, as matches of one premise. */
final class BatchJoin {
    /** How many facts can be filtered in the time that it takes to join one. */
    private static final int JOIN_COST = 32;

    private final Join join;
    private final FactBatch batch;

    BatchJoin(Join join, FactBatch batch) {
        this.join = join;
        this.batch = batch;
    }

    /** Gives all the solutions of an instance's body. */
    void solveAll(Instance instance, Join.Solutions out) {
        seed(instance, false, out, premise -> {
            for (int row = 0; row < batch.size; row++) {
                solveFrom(premise, row, out);
            }
        });
    }

    /** Gives the solutions in which a fact matches a premise. */
    void solveFrom(PatternIndex.Entry premise, int row, Join.Solutions out) {
        Instance instance = premise.instance();
        join.tick(1);
        join.start(instance);
        if (join.bind(premise.pattern(), batch.subjects[row], batch.predicates[row], batch.objects[row])) {
            boolean standsForOthers = join.doubts && instance.decidingSlot(premise.pattern()) != Projection.ALL;
            join.solve(
                    instance.rule.planAfter(premise.place(), instance.bindings),
                    0,
                    Math.max(standsForOthers ? 0 : batch.ranks[row], instance.rank),
                    out);
        }
    }

    /**
     * Reads the facts for the premise that makes the least work into the batch, and gives that premise each time that the batch is ready. A body with no
     * premise is solved outright.
     *
     * @param filtersByClass whether the consumer needs no join to ask for a class
     */
    void seed(Instance instance, boolean filtersByClass, Join.Solutions ofNoPremise, Consumer<PatternIndex.Entry> out) {
        Rule rule = instance.rule;
        long[] fixed = instance.bindings;
        boolean derivedOnly = !rule.body.isEmpty() && !instance.addsTo(true);
        Facts.Reader fact = join.reader();
        int first = -1;
        long least = Long.MAX_VALUE;
        for (int place = 0; place < rule.body.size(); place++) {
            if (rule.body.get(place) instanceof Goal.Match each) {
                long work = fact.open(fixed[each.s()], fixed[each.p()], fixed[each.o()], each.edge(), derivedOnly)
                                .estimate()
                        * (filtersByClass && instance.onlyAsksForClassesAfter(place) ? 1 : JOIN_COST);
                first = work < least ? place : first;
                least = Math.min(work, least);
            }
        }
        if (first < 0) {
            join.start(instance);
            join.solve(rule.planFromNothing(fixed), 0, instance.rank, ofNoPremise);
            return;
        }
        Goal.Match pattern = (Goal.Match) rule.body.get(first);
        PatternIndex.Entry premise = new PatternIndex.Entry(instance, pattern, first);
        fact.open(fixed[pattern.s()], fixed[pattern.p()], fixed[pattern.o()], pattern.edge(), derivedOnly);
        while (fact.fill(batch)) {
            join.tick(batch.size);
            out.accept(premise);
            long last = batch.objects[batch.size - 1];
            if (!instance.addsTo(false) && !Ids.isLiteral(last)) {
                fact.skipObject(last);
            }
        }
    }
}
