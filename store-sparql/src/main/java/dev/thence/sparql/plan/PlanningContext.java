package dev.thence.sparql.plan;

import static java.util.Objects.requireNonNull;

import dev.thence.geometry.Box;
import dev.thence.quad.ObjectIndex;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.data.ObjectInterval;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.expr.SpatialProbe;
import dev.thence.sparql.expr.ValueRange;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What the parts of the planner share while they plan one query. */
final class PlanningContext {
    final Variables variables;
    final Budget.Meter meter;
    private final QueryDataset dataset;
    private final Statistics statistics;
    private final Set<JoinMethod> methods;
    private final IdentityMemo<Pattern.Triple, Statistics.Matches> matches = new IdentityMemo<>();
    private final IdentityMemo<GraphSource, Scan> scans = new IdentityMemo<>();
    private final IdentityMemo<Expression, Variable> ownVariables = new IdentityMemo<>();
    private final Supplier<Lookahead> environment;

    // The range of each pattern that has one: by the pattern as it is written, and by the range's own copy.
    private final IdentityMemo<Pattern.Triple, Narrowed> narrowed = new IdentityMemo<>();
    private final IdentityMemo<Pattern.Triple, ObjectRange> ranges = new IdentityMemo<>();

    private record Narrowed(List<Expression> conditions, ObjectRange range) {}

    private final List<Variable> rowNumbers = new ArrayList<>();

    /** The number of candidates for each spatial condition whose window is constant, once the index has been asked. */
    private final IdentityMemo<Expression, Long> candidates = new IdentityMemo<>();

    /** How many plans of {@code OPTIONAL} and {@code EXISTS} enclose what is being planned. */
    int depth;

    PlanningContext(
            QueryDataset dataset,
            Statistics statistics,
            Variables variables,
            Set<JoinMethod> methods,
            Budget budget,
            Supplier<Lookahead> environment) {
        this.environment = environment;
        this.meter = new Budget.Meter(budget);
        this.dataset = dataset;
        this.statistics = statistics;
        this.variables = variables;
        this.methods = methods;
    }

    Statistics.Matches matches(Pattern.Triple pattern) {
        meter.tick();
        Statistics.Matches known = matches.get(pattern);
        if (known == null) {
            GraphSource source = dataset.sourceOf(pattern);
            Scan scan = scans.get(source);
            if (scan == null) {
                scan = source.scan();
                scans.put(source, scan);
            }
            known = statistics.new Matches(pattern, source, scan);
            matches.put(pattern, known);
        }
        return known;
    }

    /** Whether it could pay to read a pattern by the values of its objects. */
    boolean maySeekByValue(Pattern.Triple pattern) {
        return ObjectRange.suits(pattern)
                && allows(JoinMethod.RANGE)
                && matches(pattern).rows() > (allows(JoinMethod.SEEK) ? ObjectRange.FEW_ROWS : 0);
    }

    /** The range that some conditions give a pattern, each of which {@linkplain ValueRange#limits limits} its object. */
    ObjectRange narrow(Pattern.Triple pattern, List<Expression> conditions) {
        Narrowed known = narrowed.get(pattern);
        if (known != null && known.conditions.equals(conditions)) {
            return known.range;
        }
        Map<Boolean, List<Expression>> byConstancy = conditions.stream()
                .collect(Collectors.partitioningBy(
                        condition -> condition.variables().size() == 1));
        List<Expression> constant = requireNonNull(byConstancy.get(true));
        Statistics.Matches all = matches(pattern);
        ObjectIndex objects = all.objects();
        List<ObjectInterval> intervals = intervals(pattern, constant, objects);
        long rows = intervals.stream()
                .mapToLong(each -> objects.rows(each.least(), each.most()))
                .sum();
        long untested = intervals.stream()
                .filter(each -> !each.isOrdered())
                .mapToLong(each -> objects.rows(each.least(), each.most()))
                .sum();
        double passing = constant.stream().mapToDouble(Costs::selectivity).reduce(1, (a, b) -> a * b);
        Pattern.Triple copy = new Pattern.Triple(
                pattern.subject(),
                pattern.predicate(),
                pattern.object(),
                pattern.graph(),
                pattern.inTerm(),
                pattern.scope());
        ObjectRange range =
                new ObjectRange(copy, constant, requireNonNull(byConstancy.get(false)), intervals.size(), untested);
        matches.put(
                copy,
                all.narrowed((rows - untested * (1 - passing)) / Math.max(1, objects.rows(0, Ids.FIRST_PLACEHOLDER))));
        narrowed.put(pattern, new Narrowed(conditions, range));
        ranges.put(copy, range);
        return range;
    }

    private List<ObjectInterval> intervals(Pattern.Triple pattern, List<Expression> conditions, ObjectIndex objects) {
        ValueRange range = conditions.isEmpty()
                ? ValueRange.ALL
                : ValueRange.compile(conditions, (Variable) pattern.object(), environment.get())
                        .apply(Row.EMPTY);
        return ObjectInterval.within(range, objects, dataset.dictionary());
    }

    @Nullable
    Long knownCandidates(Operation.SpatialSearch search) {
        return candidates.get(search.condition().condition());
    }

    void countCandidates(Operation.SpatialSearch search) {
        Lookahead lookahead = environment.get();
        List<Box> windows = new SpatialProbe(search.condition(), search.position(), lookahead).start(Row.EMPTY);
        candidates.put(
                search.condition().condition(),
                windows.isEmpty() ? 0 : lookahead.geometries().estimate(windows));
    }

    /** The range that a pattern is the copy of, if it is one. */
    @Nullable
    ObjectRange rangeOf(Pattern.Triple pattern) {
        return ranges.get(pattern);
    }

    /**
     * Whether a join method may be used. A serializable transaction conflicts with all that it has read, so it reads as
     * little as it can, by seeks.
     */
    boolean allows(JoinMethod method) {
        return dataset.isObserved() ? method == JoinMethod.SEEK : methods.contains(method);
    }

    /** With no shared variables, seeks would read all that the hash join does. */
    boolean allowsEqualityJoin(VarSet shared) {
        return methods.contains(JoinMethod.HASH) && (!dataset.isObserved() || shared.isEmpty());
    }

    /** A variable for the plan's own use, which is the same whenever a condition is planned. */
    Variable variableOf(Expression condition) {
        Variable variable = ownVariables.get(condition);
        if (variable == null) {
            variable = variables.fresh();
            ownVariables.put(condition, variable);
        }
        return variable;
    }

    /** Chooses between a plan by some method and one by seeks. */
    PartialPlan cheaper(PartialPlan seeking, JoinMethod method, PartialPlan other) {
        return allows(method) && (!allows(JoinMethod.SEEK) || other.cost() < seeking.cost()) ? other : seeking;
    }

    double terms() {
        return (double) dataset.dictionary().size();
    }

    /** All the store's blank nodes, if they are few, and if listing them costs less than a plan would. */
    @Nullable
    List<Value> blankNodes(double planCost) {
        return planCost > Costs.SEEK / 10 * terms() ? dataset.dictionary().fewBlankNodes() : null;
    }

    Variable rowNumber() {
        while (rowNumbers.size() <= depth) {
            rowNumbers.add(variables.fresh());
        }
        return rowNumbers.get(depth);
    }
}
