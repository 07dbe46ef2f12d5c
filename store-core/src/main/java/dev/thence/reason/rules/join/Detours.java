package dev.thence.reason.rules.join;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.Goal;
import dev.thence.reason.rules.model.GoalOrder;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a {@link Join} a way round a pattern that has many matches. A rule's goals are ordered once, without a look at the data,
 * and most seeks find a few facts. So nothing is estimated until one turns out long. There are then two ways round.
 *
 * <p>Another pattern may bind the same variable with far fewer matches. Of the keys {@code :country} and {@code :passport}, either may
 * come first in the list, and only one is worth seeking.
 *
 * <p>Or what narrows the pattern is an equation that is judged later, as in {@code ?b :mail ?y FILTER(?x = ?y)}, or in a head whose node is
 * computed. Once scanning has cost as much as a {@link KeyIndex} would, one is built.
 */
final class Detours {
    /** The most facts that a seek gives before the join looks for a way round. */
    static final int LONG_SEEK = 64;

    /** How many times fewer matches make it worth starting again. Estimates are rough. */
    private static final int GAIN = 4;

    /** Gives the solutions of the rest of a plan, as {@link Join#solve} does. */
    @FunctionalInterface
    interface Detour {
        boolean solve(long rank, Join.Solutions out);
    }

    /**
     * Probes that one index can answer. It may leave out facts that fail the later goals, so those must be the same too.
     *
     * @param goals the pattern, and the rest of its plan
     * @param bound the pattern's slots that a probe knows
     * @param key the side of an equation that a probe does not know
     */
    private record Site(List<Goal> goals, LongList constants, List<Integer> bound, Goal.Compute key) {}

    private final Join join;
    private final Facts.Reader reader;
    private final Set<Goal.Match> bypassed = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<Site, Long> scanned = new HashMap<>();
    private final Map<Site, KeyIndex> indexes = new HashMap<>();

    Detours(Join join) {
        this.join = join;
        this.reader = join.reader();
    }

    /** Whether a pattern has been gone round before, so that it pays to ask at once. */
    boolean hasBypassed(Goal.Match pattern) {
        return bypassed.contains(pattern);
    }

    /** A way round the pattern at a step, under the join's present bindings, or null if it is best to go on. */
    @Nullable
    Detour find(Goal[] plan, int step) {
        Goal.Match pattern = (Goal.Match) plan[step];
        long rows = isBound(pattern.slots()) ? 0 : reader.estimate(pattern, join.slots);
        if (rows < LONG_SEEK) {
            return null;
        }
        List<Goal> rest = List.of(plan).subList(step + 1, plan.length);
        Detour detour = byOtherPattern(pattern, rows, rest);
        for (Goal goal : rest) {
            for (Goal.Equation equation :
                    goal instanceof Goal.Compute compute ? compute.equations() : List.<Goal.Equation>of()) {
                detour = detour != null ? detour : byIndex(plan, step, rows, equation);
            }
        }
        if (detour != null) {
            bypassed.add(pattern);
        }
        return detour;
    }

    private @Nullable Detour byOtherPattern(Goal.Match pattern, long rows, List<Goal> rest) {
        List<Integer> open = new ArrayList<>(pattern.slots());
        open.removeIf(this::isBound);
        Goal.Match best = null;
        long least = rows / GAIN;
        for (Goal goal : rest) {
            if (goal instanceof Goal.Match other && !Collections.disjoint(other.slots(), open)) {
                long own = reader.estimate(other, join.slots);
                best = own < least ? other : best;
                least = Math.min(own, least);
            }
        }
        if (best == null) {
            return null;
        }
        List<Goal> others = new ArrayList<>(rest);
        others.set(others.indexOf(best), pattern);
        Goal[] plan = GoalOrder.startingWith(best, others, join.constants, join.slots);
        return (rank, out) -> join.solve(plan, 0, rank, out);
    }

    private @Nullable Detour byIndex(Goal[] plan, int step, long rows, Goal.Equation equation) {
        boolean leftKnown = isBound(equation.left().inputs());
        if (!join.canIndex() || leftKnown == isBound(equation.right().inputs())) {
            return null;
        }
        Goal.Match pattern = (Goal.Match) plan[step];
        Site site = new Site(
                List.of(plan).subList(step, plan.length),
                LongList.of(join.constants),
                pattern.slots().stream().filter(this::isBound).toList(),
                leftKnown ? equation.right() : equation.left());
        if (!indexes.containsKey(site)
                && scanned.merge(site, rows, Long::sum) > reader.estimate(pattern, join.constants)) {
            Goal[] toKey = GoalOrder.leadingTo(site.key.inputs(), site.goals, join.constants);
            if (toKey != null) {
                indexes.put(site, new KeyIndex(join.another(), toKey, site.key, site.bound));
            }
        }
        KeyIndex index = indexes.get(site);
        Goal.Compute known = leftKnown ? equation.left() : equation.right();
        return index == null ? null : (rank, out) -> index.probe(join, known, () -> join.solve(plan, step, rank, out));
    }

    private boolean isBound(int slot) {
        return join.slots[slot] != Scan.ANY;
    }

    private boolean isBound(List<Integer> slots) {
        for (int slot : slots) {
            if (!isBound(slot)) {
                return false;
            }
        }
        return true;
    }
}
