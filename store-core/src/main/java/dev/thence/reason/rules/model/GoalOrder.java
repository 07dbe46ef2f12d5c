package dev.thence.reason.rules.model;

import com.google.common.collect.ObjectArrays;
import dev.thence.quad.Scan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Orders the goals of a join: each test as soon as it can be made, and otherwise the pattern that is most tightly bound. */
public final class GoalOrder {
    private final long[] constants;
    private final BitSet bound = new BitSet();

    private GoalOrder(long[] constants) {
        this.constants = constants;
    }

    /** The given slots are bound, besides those that have constants. */
    public static Goal[] of(List<Goal> goals, long[] constants, List<Integer> given) {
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

    /** One pattern and then the others, once the slots that have ids are bound. */
    public static Goal[] startingWith(Goal.Match first, List<Goal> others, long[] constants, long[] ids) {
        List<Integer> given = new ArrayList<>(first.slots());
        for (int slot = 0; slot < constants.length; slot++) {
            if (ids[slot] != Scan.ANY) {
                given.add(slot);
            }
        }
        return ObjectArrays.concat(first, of(others, constants, given));
    }

    /** The first of some goals, then as many of the others as it takes to bind some slots. Null if that would take a cross product. */
    public static Goal @Nullable [] leadingTo(List<Integer> wanted, List<Goal> goals, long[] constants) {
        GoalOrder order = new GoalOrder(constants);
        List<Goal> left = new ArrayList<>(goals);
        List<Goal> plan = new ArrayList<>(List.of(order.take(left.remove(0))));
        while (!wanted.stream().allMatch(order::isBound)) {
            Optional<Goal> next = left.stream().filter(order::goesOn).max(Comparator.comparingInt(order::promise));
            if (next.isEmpty()) {
                return null;
            }
            left.remove(next.get());
            plan.add(order.take(next.get()));
        }
        return plan.toArray(new Goal[0]);
    }

    /** Whether a goal binds slots, from those that are bound. */
    private boolean goesOn(Goal goal) {
        return goal instanceof Goal.Match match
                ? isBound(match.s()) || (bound.get(match.o()) && constants[match.o()] == Scan.ANY)
                : goal instanceof Goal.Compute compute
                        && compute.target() != Goal.Compute.NO_TARGET
                        && promise(goal) > 0;
    }

    private boolean isBound(int slot) {
        return bound.get(slot) || constants[slot] != Scan.ANY;
    }

    /** A bound variable promises fewer matches than a constant does, which is mostly a class. */
    private int promise(Goal goal) {
        if (goal instanceof Goal.SameValue same) {
            return isBound(same.link().s()) || isBound(same.link().o()) ? 100 : -1;
        }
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
        } else if (goal instanceof Goal.SameValue same) {
            same.link().slots().forEach(bound::set);
        } else if (goal instanceof Goal.Compute compute && compute.target() != Goal.Compute.NO_TARGET) {
            bound.set(compute.target());
        }
        return goal instanceof Goal.Absent absent
                ? new Goal.Absent(List.of(of(absent.goals(), constants, absent.inputs())), absent.inputs())
                : goal;
    }
}
