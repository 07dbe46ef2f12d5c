package dev.thence.sparql.plan;

import dev.thence.limit.Budget;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.data.QueryDataset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What the parts of the planner share while they plan one query. */
final class Planning {
    final Variables variables;
    final Budget.Meter meter;
    private final QueryDataset dataset;
    private final Statistics statistics;
    private final Set<JoinMethod> methods;
    private final IdentityMemo<Pattern.Triple, Statistics.Matches> matches = new IdentityMemo<>();
    private final @Nullable Scan[] scans = new Scan[2];
    private final List<Variable> rowNumbers = new ArrayList<>();

    /** How many plans of {@code OPTIONAL} and {@code EXISTS} enclose what is being planned. */
    int depth;

    Planning(QueryDataset dataset, Statistics statistics, Variables variables, Set<JoinMethod> methods, Budget budget) {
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
            int which = pattern.graph() == null ? 0 : 1;
            Scan scan = scans[which] != null ? scans[which] : dataset.scan(which == 1);
            scans[which] = scan;
            known = statistics.new Matches(pattern, dataset, scan);
            matches.put(pattern, known);
        }
        return known;
    }

    /** A transaction conflicts with all that it has read, so one that is observed reads as little as it can, by seeks. */
    boolean allows(JoinMethod method) {
        return dataset.isObserved() ? method == JoinMethod.SEEK : methods.contains(method);
    }

    /** Chooses between a plan by some method and one by seeks. */
    Partial cheaper(Partial seeking, JoinMethod method, Partial other) {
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
