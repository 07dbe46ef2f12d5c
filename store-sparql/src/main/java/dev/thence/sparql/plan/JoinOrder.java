package dev.thence.sparql.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Equality;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.SpatialCondition;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.expr.ValueRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Orders a series of joins, and applies each filter as soon as it can. The search is greedy. If the plan that it finds
 * is costly, it is tried again with each pattern as the first.
 */
final class JoinOrder {
    /** What a row is taken to cost the steps after it. */
    private static final double LATER_COST = 50;

    private static final double COSTLY = 50_000;

    /** In a very long series, only this many patterns are weighed at each step. */
    private static final int MAX_CHOICES = 48;

    private static final int MAX_STARTS = 16;

    /**
     * A filter, with the variables that it waits for.
     *
     * @param optional those of them that may stay unbound. Only one pattern can bind each, so it waits for that pattern
     */
    private record Waiting(
            Expression condition,
            VarSet needs,
            VarSet optional,
            @Nullable Equality equality,
            @Nullable SpatialCondition spatial) {
        boolean isReady(VarSet certain, VarSet possible) {
            return certain.containsAll(needs) && possible.containsAll(optional);
        }

        boolean isReady(PartialPlan plan) {
            return isReady(plan.certain(), plan.possible());
        }
    }

    private record Order(List<Pattern> patterns, PartialPlan estimate) {}

    private final PlanningContext planning;
    private final JoinPlanner joins;
    private final PartialPlan input;
    private final List<Pattern> patterns = new ArrayList<>();
    private final List<Waiting> filters = new ArrayList<>();
    private VarSet certain;
    private VarSet possible;

    /** The variables that some filter has seen unbound. No pattern that binds one may move before that filter. */
    private VarSet seenUnbound = VarSet.EMPTY;
    /** The variables that more than one of the patterns, or the input and a pattern, may bind. */
    private VarSet contested = VarSet.EMPTY;

    /** Whether some filter could link two patterns: an equality, or a spatial condition. */
    private boolean hasLinks;

    /** The conditions that the estimates of the patterns allow for already. */
    private final List<Expression> counted = new ArrayList<>(0);

    JoinOrder(PlanningContext planning, JoinPlanner joins, PartialPlan input) {
        this.planning = planning;
        this.joins = joins;
        this.input = input;
        this.certain = input.certain();
        this.possible = input.possible();
    }

    /** Adds the next step to the series, unless it must keep its place. */
    boolean take(Step step) {
        if (step instanceof Step.Filter filter) {
            VarSet read = filter.condition().variables();
            VarSet optional = read.intersect(possible).minus(certain);
            Equality equality = Equality.of(filter.condition());
            SpatialCondition spatial = SpatialCondition.of(filter.condition());
            boolean compares = equality != null
                    || spatial != null
                    || (filter.condition() instanceof Expression.Call call
                            && call.operator().isComparison());
            if ((!optional.isEmpty() && (!compares || optional.intersects(contested)))
                    || Patterns.isVolatile(new Pattern.Sequence(List.of(step)))) {
                return false;
            }
            filters.add(new Waiting(filter.condition(), read.intersect(certain), optional, equality, spatial));
            hasLinks |= equality != null || spatial != null;
            seenUnbound = seenUnbound.union(read.minus(certain));
            return true;
        }
        if (!(step instanceof Step.Join join)
                || join.pattern().scope().possible().intersects(seenUnbound)) {
            return false;
        }
        // Nothing is known of another server's data, so the query's writer decides what comes before a request to it.
        if (join.pattern() instanceof Pattern.Service service
                && (service.endpoint() instanceof Constant || possible.contains(service.endpoint()))) {
            return false;
        }
        patterns.add(join.pattern());
        contested = contested.union(possible.intersect(join.pattern().scope().possible()));
        certain = certain.union(join.pattern().scope().certain());
        possible = possible.union(join.pattern().scope().possible());
        return true;
    }

    PartialPlan finish() {
        PartialPlan start = filtered(null, input, true);
        if (patterns.isEmpty() || (patterns.size() == 1 && filters.isEmpty())) {
            return build(start, patterns);
        }
        Pattern empty = emptyTriple();
        if (empty != null) {
            PartialPlan none = joins.inner(start, empty);
            return filtered(start, none.assuming(certain, possible), true);
        }
        if (!filters.isEmpty()) {
            patterns.replaceAll(this::narrowed);
        }
        Order best = search(start);
        while (hasLinks && joins.onGeometries.countWindows(best.estimate)) {
            best = search(start);
        }
        if (isCostly(best, start)) {
            for (Waiting filter : List.copyOf(filters)) {
                best = cheaperFrom(filter, start, best);
            }
        }
        return build(start, best.patterns);
    }

    private Order search(PartialPlan start) {
        Order best = greedy(start, null);
        for (Pattern first : isCostly(best, start) ? patterns : List.<Pattern>of()) {
            Order other = first == best.patterns.get(0) || mustWait(first, start) ? best : greedy(start, first);
            best = score(other.estimate) < score(best.estimate) ? other : best;
        }
        return best;
    }

    private boolean isCostly(Order order, PartialPlan start) {
        return order.estimate.cost() - start.cost() > COSTLY && patterns.size() <= MAX_STARTS;
    }

    /** The pattern, or the copy of it that has an {@link ObjectRange}. */
    private Pattern narrowed(Pattern pattern) {
        if (!(pattern instanceof Pattern.Triple triple && triple.object() instanceof Variable object)
                || input.possible().contains(object)) {
            return pattern;
        }
        List<Expression> conditions = new ArrayList<>(0);
        for (Waiting filter : filters) {
            // A bound is of use only if no later pattern can change it.
            if (filter.needs.contains(object)
                    && filter.needs.union(filter.optional).containsAll(filter.condition.variables())
                    && input.certain().with(object).containsAll(filter.needs.intersect(uncertainlyBound()))
                    && ValueRange.limits(filter.condition, object)) {
                conditions.add(filter.condition);
            }
        }
        if (conditions.isEmpty() || !planning.maySeekByValue(triple)) {
            return pattern;
        }
        ObjectRange range = planning.narrow(triple, conditions);
        counted.addAll(range.constant());
        return range.pattern();
    }

    /** The variables that the input or one of the patterns may bind, and may leave unbound. */
    private VarSet uncertainlyBound() {
        VarSet variables = input.possible().minus(input.certain());
        for (Pattern pattern : patterns) {
            variables = variables.union(
                    pattern.scope().possible().minus(pattern.scope().certain()));
        }
        return variables;
    }

    /** Where all the patterns are triples, one that is known to match nothing. The others need no plan then. */
    private @Nullable Pattern emptyTriple() {
        Pattern empty = null;
        for (Pattern pattern : patterns) {
            if (!(pattern instanceof Pattern.Triple triple)) {
                return null;
            }
            empty = empty == null && joins.matchesNothing(triple) ? triple : empty;
        }
        return empty;
    }

    /** Tries to start from the few terms that pass a filter, in place of testing many rows. */
    private Order cheaperFrom(Waiting filter, PartialPlan start, Order best) {
        boolean stored = filter.condition instanceof Expression.Exists
                || patterns.stream()
                        .anyMatch(each -> each instanceof Pattern.Triple
                                && each.scope().certain().containsAll(filter.needs));
        Pattern passing = stored && !start.possible().intersects(filter.needs)
                ? joins.filters.asJoin(filter.condition, filter.needs, best.estimate.cost())
                : null;
        if (passing == null) {
            return best;
        }
        int position = filters.indexOf(filter);
        filters.remove(position);
        patterns.add(passing);
        Order other = greedy(start, passing);
        if (other.estimate.cost() < best.estimate.cost() / 2) {
            return other;
        }
        filters.add(position, filter);
        patterns.remove(patterns.size() - 1);
        return best;
    }

    private static double score(PartialPlan plan) {
        return plan.cost() + Costs.ROW * plan.rows();
    }

    private Order greedy(PartialPlan start, @Nullable Pattern first) {
        List<Pattern> left = new ArrayList<>(patterns);
        List<Pattern> order = new ArrayList<>();
        PartialPlan plan = start;
        while (!left.isEmpty()) {
            int chosen = 0;
            PartialPlan best = null;
            int bestRank = Integer.MAX_VALUE;
            for (int i = 0; i < Math.min(left.size(), MAX_CHOICES); i++) {
                Pattern pattern = left.get(i);
                if (first != null && order.isEmpty() && pattern != first) {
                    continue;
                }
                PartialPlan usual = filtered(plan, joins.estimate(plan, pattern), false);
                PartialPlan linked = linked(plan, pattern, usual, false);
                PartialPlan next = requireNonNullElse(linked, usual);
                boolean product = linked == null
                        && !plan.possible().isEmpty()
                        && !pattern.scope().possible().intersects(plan.possible())
                        && next.rows() > plan.rows()
                        && plan.rows() > 1;
                int rank = mustWait(pattern, plan) ? 2 : product ? 1 : 0;
                if (best == null
                        || rank < bestRank
                        || (rank == bestRank
                                && next.cost() + LATER_COST * next.rows() < best.cost() + LATER_COST * best.rows())) {
                    chosen = i;
                    best = next;
                    bestRank = rank;
                }
            }
            order.add(left.remove(chosen));
            plan = requireNonNull(best);
        }
        return new Order(order, plan);
    }

    /** Whether a pattern reads a variable, such as the text to search for, that another has yet to bind. */
    private boolean mustWait(Pattern pattern, PartialPlan plan) {
        return !(pattern instanceof Pattern.Triple)
                && !plan.possible()
                        .containsAll(pattern.scope()
                                .mentioned()
                                .minus(pattern.scope().possible())
                                .intersect(possible))
                && JoinPlanner.readsRows(pattern);
    }

    /** Applies the filters that the last step has made possible. */
    private PartialPlan filtered(@Nullable PartialPlan before, PartialPlan after, boolean forReal) {
        return filtered(before, after, forReal, filter -> true);
    }

    private PartialPlan filtered(
            @Nullable PartialPlan before, PartialPlan after, boolean forReal, Predicate<Waiting> isLeft) {
        PartialPlan plan = after;
        for (Waiting filter : filters) {
            if (filter.isReady(after)
                    && (before == null || !filter.isReady(before))
                    && isLeft.test(filter)
                    && !isEnsured(filter, after)) {
                plan = counted.contains(filter.condition)
                        ? plan.then(new Operation.Filter(filter.condition), plan.rows(), Costs.ROW * plan.rows())
                        : forReal
                                ? joins.filters.filter(plan, filter.condition)
                                : FilterPlanner.test(plan, filter.condition);
            }
        }
        return plan;
    }

    /** Whether a plan ends in a seek by value that gives no row which the filter would drop. */
    private boolean isEnsured(Waiting filter, PartialPlan plan) {
        ObjectRange range = plan.last() instanceof Operation.RangeSeek seek ? planning.rangeOf(seek.pattern()) : null;
        return range != null && range.untested() == 0 && range.constant().contains(filter.condition);
    }

    /** The plan that joins a pattern by way of a filter and applies the other filters, if that is better than the usual one. */
    private @Nullable PartialPlan linked(PartialPlan plan, Pattern pattern, PartialPlan usual, boolean forReal) {
        if (!hasLinks) {
            return null;
        }
        PartialPlan best = onEqualities(plan, pattern, usual, forReal);
        for (Waiting filter : filters) {
            Operation.SpatialSearch search =
                    filter.spatial == null ? null : joins.onGeometries.search(plan, pattern, filter.spatial);
            if (search != null && filter.isReady(plan.certain().with(search.sought()), plan.possible())) {
                PartialPlan searched = filtered(
                        plan,
                        joins.onGeometries.plan(plan, pattern, search, forReal),
                        forReal,
                        other -> !other.equals(filter));
                best = joins.prefers(searched, requireNonNullElse(best, usual)) ? searched : best;
            }
        }
        return best;
    }

    /**
     * The plan that joins a pattern by hashing on equalities and applies the other filters, if that is better than the
     * usual one.
     */
    private @Nullable PartialPlan onEqualities(PartialPlan plan, Pattern pattern, PartialPlan usual, boolean forReal) {

        VarSet nowCertain = plan.certain().union(pattern.scope().certain());
        VarSet nowPossible = plan.possible().union(pattern.scope().possible());
        List<Equality> open = new ArrayList<>();
        for (Waiting filter : filters) {
            if (filter.equality != null && !filter.isReady(plan) && filter.isReady(nowCertain, nowPossible)) {
                open.add(filter.equality);
            }
        }
        PartialPlan joined = open.isEmpty() ? null : joins.onEqualities.plan(plan, pattern, open);
        PartialPlan whole = joined == null
                ? null
                : filtered(plan, joined, forReal, filter -> filter.equality == null || open.contains(filter.equality));
        return whole != null && joins.prefers(whole, usual) ? whole : null;
    }

    private PartialPlan build(PartialPlan start, List<Pattern> order) {
        PartialPlan plan = start;
        Operation.SpatialSearch untested = null;
        for (int next = 0; next < order.size(); ) {
            if (untested != null && !joins.onGeometries.mayWaitFor(plan, order.get(next))) {
                plan = SpatialJoin.test(plan, untested);
                untested = null;
            }
            Variable variable = onlyOpen(order.get(next), plan);
            int end = next + 1;
            while (variable != null && end < order.size() && variable.equals(onlyOpen(order.get(end), plan))) {
                end++;
            }
            PartialPlan joined = variable != null && end > next + 1
                    ? joins.intersection(
                            plan, variable, Lists.map(order.subList(next, end), Pattern.Triple.class::cast))
                    : joins.inner(plan, order.get(next));
            PartialPlan linked = hasLinks ? linked(plan, order.get(next), filtered(plan, joined, false), true) : null;
            Operation.SpatialSearch search = linked == null ? null : SpatialJoin.searchAfter(plan, linked);
            plan = linked == null ? filtered(plan, joined, true) : linked;
            next = linked == null ? end : next + 1;
            if (search != null) {
                plan = untested == null ? plan : SpatialJoin.test(plan, untested);
                untested = search;
            }
        }
        return untested == null ? plan : SpatialJoin.test(plan, untested);
    }

    /** The one open place of a triple pattern whose other places are all known, if it is such a pattern. */
    private static @Nullable Variable onlyOpen(Pattern pattern, PartialPlan plan) {
        Variable open = null;
        for (int place = 0; place < 4 && pattern instanceof Pattern.Triple triple; place++) {
            if (triple.at(place) instanceof Variable variable && !plan.certain().contains(variable)) {
                if (open != null || place == Scan.GRAPH || plan.possible().contains(variable)) {
                    return null;
                }
                open = variable;
            }
        }
        return open;
    }
}
