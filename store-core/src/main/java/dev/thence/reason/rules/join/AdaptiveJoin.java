package dev.thence.reason.rules.join;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.BodyOrder;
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
 * Changes a {@link RuleJoin}'s plan while it runs, when a pattern turns out to have many matches. A rule's body is
 * ordered once, without a look at the data, because most seeks find only a few facts. When one finds many, there are
 * two alternatives.
 *
 * <p>The first is to reorder: another pattern may bind the same variable with far fewer matches. Of the keys
 * {@code :country} and {@code :passport}, either may be listed first, and only the second is worth seeking.
 *
 * <p>The second is a hash join, for a pattern that only a later equation narrows, as in {@code ?b :mail ?y FILTER(?x =
 * ?y)}. Once scanning has cost as much as a {@link KeyIndex} would, one is built.
 */
final class AdaptiveJoin {
    /** The most facts that a seek may give before the join looks for an alternative. */
    static final int LONG_SEEK = 64;

    /** How many times fewer matches make it worth starting again. Estimates are rough. */
    private static final int GAIN = 4;

    /** Gives the solutions of the rest of a plan, as {@link RuleJoin#solve} does. */
    @FunctionalInterface
    interface Alternative {
        boolean solve(long rank, RuleJoin.Solutions out);
    }

    /**
     * Probes that one index can answer. It may leave out facts that fail the later body literals, so those must be the
     * same too.
     *
     * @param bodyLiterals the pattern, and the rest of its plan
     * @param bound the pattern's slots that a probe knows
     * @param key the side of an equation that a probe does not know
     */
    private record AlternativesOfStep(
            List<BodyLiteral> bodyLiterals, LongList constants, List<Integer> bound, BodyLiteral.Compute key) {}

    private final RuleJoin join;
    private final Facts.Reader reader;
    private final Set<BodyLiteral.Match> bypassed = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<AlternativesOfStep, Long> scanned = new HashMap<>();
    private final Map<AlternativesOfStep, KeyIndex> indexes = new HashMap<>();

    AdaptiveJoin(RuleJoin join) {
        this.join = join;
        this.reader = join.reader();
    }

    /** Whether an alternative has been used for a pattern before, so that it pays to look for one at once. */
    boolean hasBypassed(BodyLiteral.Match pattern) {
        return bypassed.contains(pattern);
    }

    /**
     * An alternative to seeking the pattern at a step, under the join's current bindings, or null if seeking is best.
     */
    @Nullable
    Alternative find(BodyLiteral[] plan, int step) {
        BodyLiteral.Match pattern = (BodyLiteral.Match) plan[step];
        long rows = isBound(pattern.slots()) ? 0 : reader.estimate(pattern, join.slots);
        if (rows < LONG_SEEK) {
            return null;
        }
        List<BodyLiteral> rest = List.of(plan).subList(step + 1, plan.length);
        Alternative detour = byOtherPattern(pattern, rows, rest);
        for (BodyLiteral bodyLiteral : rest) {
            for (BodyLiteral.Equation equation : bodyLiteral instanceof BodyLiteral.Compute compute
                    ? compute.equations()
                    : List.<BodyLiteral.Equation>of()) {
                detour = detour != null ? detour : byIndex(plan, step, rows, equation);
            }
        }
        if (detour != null) {
            bypassed.add(pattern);
        }
        return detour;
    }

    private @Nullable Alternative byOtherPattern(BodyLiteral.Match pattern, long rows, List<BodyLiteral> rest) {
        List<Integer> open = new ArrayList<>(pattern.slots());
        open.removeIf(this::isBound);
        BodyLiteral.Match best = null;
        long least = rows / GAIN;
        for (BodyLiteral bodyLiteral : rest) {
            if (bodyLiteral instanceof BodyLiteral.Match other && !Collections.disjoint(other.slots(), open)) {
                long own = reader.estimate(other, join.slots);
                best = own < least ? other : best;
                least = Math.min(own, least);
            }
        }
        if (best == null) {
            return null;
        }
        List<BodyLiteral> others = new ArrayList<>(rest);
        others.set(others.indexOf(best), pattern);
        BodyLiteral[] plan = BodyOrder.startingWith(best, others, join.constants, join.slots);
        return (rank, out) -> join.solve(plan, 0, rank, out);
    }

    private @Nullable Alternative byIndex(BodyLiteral[] plan, int step, long rows, BodyLiteral.Equation equation) {
        boolean leftKnown = isBound(equation.left().inputs());
        if (!join.canIndex()
                || join.counting
                || leftKnown == isBound(equation.right().inputs())) {
            return null;
        }
        BodyLiteral.Match pattern = (BodyLiteral.Match) plan[step];
        AlternativesOfStep site = new AlternativesOfStep(
                List.of(plan).subList(step, plan.length),
                LongList.of(join.constants),
                pattern.slots().stream().filter(this::isBound).toList(),
                leftKnown ? equation.right() : equation.left());
        if (!indexes.containsKey(site)
                && scanned.merge(site, rows, Long::sum) > reader.estimate(pattern, join.constants)) {
            BodyLiteral[] toKey = BodyOrder.leadingTo(site.key.inputs(), site.bodyLiterals, join.constants);
            if (toKey != null) {
                indexes.put(site, new KeyIndex(join.another(), toKey, site.key, site.bound, equation.reach()));
            }
        }
        KeyIndex index = indexes.get(site);
        BodyLiteral.Compute known = leftKnown ? equation.left() : equation.right();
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
