package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Equality;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.SpatialCondition;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns {@code BIND(LCASE(?a) AS ?x) FILTER(?x = ?y)} into a filter on {@code LCASE(?a)}. That filter need not wait for
 * the {@code BIND}, so it can move up among the joins, and link two of them. The same goes for a filter on geometries or on their distance, which can then use an index.
 */
final class InlineBinds extends SequencePass {
    /** Each replacement may double an expression's size. */
    private static final int MAX_REPLACEMENTS = 6;

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>(written);
        boolean bindsDistance = written.stream()
                .anyMatch(step -> step instanceof Step.Extend bind && GeoSparql.isDistance(bind.expression()));
        for (int i = 0; i < steps.size(); i++) {
            if (steps.get(i) instanceof Step.Filter filter && (bindsDistance || isLink(filter.condition()))) {
                Expression inlined = inlined(filter.condition(), written.subList(0, i));
                steps.set(
                        i,
                        inlined == filter.condition()
                                        || (SpatialCondition.of(inlined) == null && isOfOnePattern(inlined, written))
                                ? filter
                                : new Step.Filter(inlined));
            }
        }
        return Lists.same(steps, written) ? written : new PlaceFilters().steps(steps);
    }

    private static boolean isLink(Expression condition) {
        return Equality.of(condition) != null || SpatialCondition.of(condition) != null;
    }

    private static Expression inlined(Expression condition, List<Step> before) {
        Expression result = condition;
        for (int i = before.size() - 1, left = MAX_REPLACEMENTS; i >= 0 && left > 0; i--) {
            if (before.get(i) instanceof Step.Extend bind
                    && result.variables().contains(bind.variable())
                    && mayInline(bind, before, i)) {
                Expression replaced = result.rewrite(part -> part.equals(bind.variable()) ? bind.expression() : part);
                if (isLink(replaced) && !result.anyPart(part -> part.is(Builtin.BOUND))) {
                    result = replaced;
                    left--;
                }
            }
        }
        return result;
    }

    /** Nothing else may bind its variable, and no later step what it reads. */
    private static boolean mayInline(Step.Extend bind, List<Step> steps, int position) {
        Scope earlier = new Pattern.Sequence(steps.subList(0, position)).scope();
        VarSet later = new Pattern.Sequence(steps.subList(position + 1, steps.size()))
                .scope()
                .possible();
        VarSet unsettled = bind.expression().variables().minus(earlier.certain());
        return !earlier.possible().contains(bind.variable())
                && !unsettled.contains(bind.variable())
                && !later.intersects(unsettled.with(bind.variable()));
    }

    /** Such a filter links nothing, and would only have the expression evaluated twice. */
    private static boolean isOfOnePattern(Expression condition, List<Step> steps) {
        VarSet read = condition.variables();
        return steps.stream()
                .anyMatch(step -> step instanceof Step.Join join
                        && join.pattern().scope().possible().containsAll(read));
    }
}
