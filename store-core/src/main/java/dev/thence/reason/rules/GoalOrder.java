package dev.thence.reason.rules;

import dev.thence.quad.Scan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Orders the goals of a join: each test as soon as it can be made, and otherwise the pattern that is most tightly bound. */
final class GoalOrder {
    private final long[] constants;
    private final BitSet bound = new BitSet();

    private GoalOrder(long[] constants) {
        this.constants = constants;
    }

    /** The given slots are bound, besides those that have constants. */
    static Goal[] of(List<Goal> goals, long[] constants, List<Integer> given) {
        GoalOrder order = new GoalOrder(constants);
        given.forEach(order.bound::set);
        List<Goal> left = new ArrayList<>(goals);
        Goal[] plan = new Goal[left.size()];
        for (int step = 0; step < plan.length; step++) {
            int best = 0;
            for (int i = 1; i < left.size(); i++) {
                best = order.promise(left.get(i)) > order.promise(left.get(best)) ? i : best;
            }
            plan[step] = order.take(left.remove(best));
        }
        return plan;
    }

    private boolean isBound(int slot) {
        return bound.get(slot) || constants[slot] != Scan.ANY;
    }

    /** A bound variable promises fewer matches than a constant does, which is mostly a class. */
    private int promise(Goal goal) {
        if (!(goal instanceof Goal.Match match)) {
            return goal.inputs().stream().allMatch(this::isBound) ? 100 : -1;
        }
        int ends = (isBound(match.s()) ? 4 : 0) + (constants[match.o()] != Scan.ANY ? 1 : bound.get(match.o()) ? 3 : 0);
        return ends
                + (isBound(match.s()) && isBound(match.o()) ? 4 : 0)
                + (bound.get(match.p()) || isBound(match.p()) ? 1 : 0)
                + (match.edge() && ends > 1 ? 2 : 0);
    }

    private Goal take(Goal goal) {
        if (goal instanceof Goal.Match match) {
            match.slots().forEach(bound::set);
        } else if (goal instanceof Goal.Compute compute && compute.target() != Goal.Compute.NO_TARGET) {
            bound.set(compute.target());
        }
        return goal instanceof Goal.Absent absent
                ? new Goal.Absent(List.of(of(absent.goals(), constants, absent.inputs())), absent.inputs())
                : goal;
    }
}
