package dev.thence.reason.rules.eval;

import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.Candidates;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.Join;
import dev.thence.reason.rules.model.Goal;
import dev.thence.reason.rules.model.GoalOrder;
import dev.thence.reason.rules.model.Instance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the conclusions that a fact may block, in a state of the facts that has it. When the fact comes they are in doubt, and when
 * it goes they may hold.
 */
public final class NegationStep {
    /** About how many steps it takes to doubt and check what one fact concludes. */
    private static final int STEPS_PER_FACT = 8;

    private final Program program;
    private final Join join;
    private final ForwardStep forward;

    /** The steps that the search through a rule's negations may still take, before it is cheaper to go over the whole rule. */
    private final Map<Instance, Long> allowances = new HashMap<>(0);

    public NegationStep(Program program, Join join, Candidates out) {
        this.program = program;
        this.join = join;
        this.forward = ForwardStep.doubting(program, join, out);
    }

    public void of(long s, long p, long o) {
        for (PatternIndex.Entry entry : program.negated.matching(p, o)) {
            Instance instance = entry.instance();
            join.start(instance);
            if (forward.hasApplied(instance) || !join.bind(entry.pattern(), s, p, o)) {
                continue;
            }
            Goal.Absent negation = (Goal.Absent) instance.rule.body.get(entry.place());
            List<Integer> shared = new ArrayList<>(entry.pattern().slots());
            shared.retainAll(negation.inputs());
            if (!shared.isEmpty()) {
                forward.solve(instance, GoalOrder.of(instance.rule.body, instance.bindings, shared), () -> true);
            } else if (!through(negation, entry)) {
                forward.ofRule(instance);
            }
        }
    }

    /**
     * For a pattern that shares no variable with the rule's body, as the second does in {@code NOT { ?other :buyer ?b ; :date ?later }}.
     * The rest of its negation may lead there. It says whether that was done within the allowance.
     */
    private boolean through(Goal.Absent negation, PatternIndex.Entry entry) {
        Instance instance = entry.instance();
        List<Goal> goals = new ArrayList<>(negation.goals());
        goals.remove(entry.pattern());
        goals.addAll(instance.rule.body);
        long end = join.steps() + allowances.computeIfAbsent(instance, this::costOfWholeRule);
        forward.solve(
                instance, GoalOrder.of(goals, instance.bindings, entry.pattern().slots()), () -> join.steps() < end);
        allowances.put(instance, end - join.steps());
        return join.steps() < end;
    }

    /** The least that it can be, judged by the premise with the fewest facts. */
    private long costOfWholeRule(Instance instance) {
        long[] fixed = instance.bindings;
        Facts.Reader reader = join.reader();
        return STEPS_PER_FACT
                * instance.rule.body.stream()
                        .filter(Goal.Match.class::isInstance)
                        .mapToLong(goal -> reader.estimate((Goal.Match) goal, fixed))
                        .min()
                        .orElse(0);
    }
}
