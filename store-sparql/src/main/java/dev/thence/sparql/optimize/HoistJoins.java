package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves a join ahead of the {@code OPTIONAL}, {@code MINUS} and {@code BIND} before it, where neither affects the
 * other.
 */
final class HoistJoins extends SequencePass {
    @Override
    List<Step> steps(List<Step> written) {
        List<Step> head = new ArrayList<>();
        List<Step> tail = new ArrayList<>();
        VarSet certain = VarSet.EMPTY;
        VarSet contested = VarSet.EMPTY;
        boolean open = true;
        for (Step step : written) {
            if (step instanceof Step.Join join
                    && open
                    && (tail.isEmpty()
                            || (step.mentioned().intersects(certain)
                                    && !step.mentioned().intersects(contested)))) {
                head.add(step);
                certain = certain.union(join.pattern().scope().certain());
            } else {
                tail.add(step);
                contested = contested.union(step.mentioned().minus(certain));
                open = open && !Patterns.isVolatile(new Pattern.Sequence(List.of(step)));
            }
        }
        head.addAll(tail);
        return head;
    }
}
