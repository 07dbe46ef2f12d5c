package dev.thence.sparql.plan;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Equality;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.data.QueryDataset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
    private final IdentityMemo<Expression, Variable> keys = new IdentityMemo<>();
    private final List<Variable> rowNumbers = new ArrayList<>();

    /** How many plans of {@code OPTIONAL} and {@code EXISTS} enclose what is being planned. */
    int depth;

    PlanningContext(
            QueryDataset dataset, Statistics statistics, Variables variables, Set<JoinMethod> methods, Budget budget) {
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
            GraphSource source = dataset.source(pattern.graph());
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

    /** The variable for the keys of an equality's two sides. */
    Variable keyOf(Equality equality) {
        Variable key = keys.get(equality.condition());
        if (key == null) {
            key = variables.fresh();
            keys.put(equality.condition(), key);
        }
        return key;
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
