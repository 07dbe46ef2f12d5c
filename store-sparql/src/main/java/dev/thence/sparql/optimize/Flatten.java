package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import java.util.ArrayList;
import java.util.List;

/** Removes the braces that make no difference, so that more patterns are ordered together. */
final class Flatten extends SequencePass {
    @Override
    public Pattern pattern(Pattern pattern) {
        Pattern flat = super.pattern(pattern);
        if (flat instanceof Pattern.Sequence sequence
                && sequence.steps().size() == 1
                && sequence.steps().get(0) instanceof Step.Join only) {
            return only.pattern();
        }
        if (flat instanceof Pattern.Union union
                && union.branches().stream().anyMatch(Pattern.Union.class::isInstance)) {
            List<Pattern> branches = new ArrayList<>();
            for (Pattern branch : union.branches()) {
                branches.addAll(branch instanceof Pattern.Union inner ? inner.branches() : List.of(branch));
            }
            return new Pattern.Union(branches);
        }
        return flat;
    }

    @Override
    List<Step> steps(List<Step> nested) {
        List<Step> steps = new ArrayList<>();
        Scope before = Scope.NONE;
        for (Step step : nested) {
            if (step instanceof Step.Join join
                    && join.pattern() instanceof Pattern.Sequence inner
                    && (steps.isEmpty() || mayFollow(before, inner))) {
                steps.addAll(inner.steps());
            } else {
                steps.add(step);
            }
            before = before.then(step);
        }
        return steps;
    }

    private static boolean mayFollow(Scope before, Pattern.Sequence inner) {
        return !inner.scope().sensitive().intersects(before.possible())
                && inner.steps().stream()
                        .allMatch(step -> step instanceof Step.Join
                                || (step instanceof Step.Filter filter
                                        && !filter.condition().isVolatile()));
    }
}
