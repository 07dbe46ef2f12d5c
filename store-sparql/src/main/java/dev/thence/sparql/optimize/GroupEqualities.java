package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Equality;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.budget.Budget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The planner joins one pattern at a time, and can hash on {@code =} where that pattern gives a whole side of it. Where
 * a side takes several steps that share no variable with the rest, this pass puts them in braces, just before the
 * filter.
 */
final class GroupEqualities extends SequencePass {
    private final Budget budget;

    GroupEqualities(Budget budget) {
        this.budget = budget;
    }

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>();
        for (Step step : written) {
            Equality equality = step instanceof Step.Filter filter ? Equality.of(filter.condition()) : null;
            if (equality != null && !endsWithASide(steps, equality)) {
                group(steps, equality);
            }
            steps.add(step);
        }
        return steps;
    }

    /** Whether the planner can use the equality as things stand. */
    private static boolean endsWithASide(List<Step> steps, Equality equality) {
        int last = steps.size() - 1;
        while (last >= 0 && steps.get(last) instanceof Step.Filter) {
            last--;
        }
        return last < 0
                || (steps.get(last) instanceof Step.Join join
                        && (join.pattern()
                                        .scope()
                                        .possible()
                                        .containsAll(equality.left().variables())
                                || join.pattern()
                                        .scope()
                                        .possible()
                                        .containsAll(equality.right().variables()))
                        && !(join.pattern() instanceof Pattern.Service));
    }

    private void group(List<Step> steps, Equality equality) {
        BitSet left = linkedTo(equality.left().variables(), steps);
        BitSet right = linkedTo(equality.right().variables(), steps);
        BitSet later = left.length() > right.length() ? left : right;
        if (later.isEmpty() || left.intersects(right) || Patterns.isVolatile(new Pattern.Sequence(steps))) {
            return;
        }
        // Steps that share no variable make a cross product, so their order among one another does not matter.
        Pattern side = new Pattern.Sequence(later.stream().mapToObj(steps::get).toList());
        for (int i = later.length() - 1; i >= 0; i = later.previousSetBit(i - 1)) {
            steps.remove(i);
        }
        steps.add(new Step.Join(side));
    }

    /** The positions of the steps that a chain of shared variables leads to. */
    private BitSet linkedTo(VarSet variables, List<Step> steps) {
        BitSet linked = new BitSet();
        VarSet reached = variables;
        for (int before = -1; before < linked.cardinality(); ) {
            budget.check();
            before = linked.cardinality();
            for (int i = linked.nextClearBit(0); i < steps.size(); i = linked.nextClearBit(i + 1)) {
                if (steps.get(i).mentioned().intersects(reached)) {
                    linked.set(i);
                    reached = reached.union(steps.get(i).mentioned());
                }
            }
        }
        return linked;
    }
}
