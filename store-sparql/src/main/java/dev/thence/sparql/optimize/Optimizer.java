package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/** Runs the passes in their order. What it gives has no {@code GRAPH} nodes, and no paths but closures. */
public final class Optimizer {
    /** The passes that change only the speed. */
    public enum Rewrite {
        FLATTEN,
        HOIST_JOINS,
        FOLD_DISJUNCTIONS,
        PLACE_FILTERS,
        UNIFY_EQUALITIES,
        HASH_EQUALITIES,
        FILTERS_TO_JOINS
    }

    private Optimizer() {}

    /**
     * Optimizes a query's pattern.
     *
     * @param given the caller's bindings, by name
     * @param variables where new variables are taken from
     *
     */
    public static Pattern optimize(
            Pattern written,
            Map<String, Value> given,
            Variables variables,
            QueryDataset dataset,
            Set<Rewrite> rewrites,
            Budget budget) {
        Pattern pattern = given.isEmpty() ? written : new BindGiven(given, variables).pattern(written);
        if (isBasic(pattern) && !dataset.computesRelations()) {
            return pattern;
        }
        pattern = new ExpandPaths(variables).pattern(pattern);
        pattern = new PropertyFunctions(variables, dataset).pattern(pattern);
        pattern = new NamePseudoGraphs(pattern, dataset).pattern(pattern);
        pattern = new ScopeGraphs(variables).pattern(pattern);
        pattern = dataset.computesRelations() ? new SpatialRelations(variables).pattern(pattern) : pattern;
        pattern = new NumberSolutions(variables).pattern(pattern);
        pattern = rewrites.contains(Rewrite.FLATTEN) ? new Flatten().pattern(pattern) : pattern;
        pattern = new FindTextSearches().pattern(pattern);
        for (Rewrite rewrite : rewrites) {
            budget.check();
            pattern = switch (rewrite) {
                case FLATTEN -> pattern;
                case HOIST_JOINS -> new HoistJoins().pattern(pattern);
                case FOLD_DISJUNCTIONS -> new FoldDisjunctions().pattern(pattern);
                case PLACE_FILTERS -> new PlaceFilters().pattern(pattern);
                case UNIFY_EQUALITIES -> new UnifyEqualities(dataset::hasNoLiterals, budget).pattern(pattern);
                case HASH_EQUALITIES -> new GroupEqualities(budget).pattern(new InlineBinds().pattern(pattern));
                case FILTERS_TO_JOINS -> new FiltersToJoins(dataset.dictionary()).pattern(pattern);
            };
        }
        return pattern;
    }

    /** Runs the passes that need no store, for an engine that has neither property functions nor pseudo-graphs. */
    public static Pattern normalize(Pattern written, Variables variables) {
        Pattern pattern = written;
        for (Rewriter pass : List.of(
                new ExpandPaths(variables),
                new ScopeGraphs(variables),
                new NumberSolutions(variables),
                new Flatten(),
                new FindTextSearches(),
                new HoistJoins(),
                new PlaceFilters())) {
            pattern = pass.pattern(pattern);
        }
        return pattern;
    }

    /** Whether it only joins triple patterns. No pass changes such a query, and it may take less time than they do. */
    private static boolean isBasic(Pattern pattern) {
        if (pattern instanceof Pattern.Sequence sequence) {
            for (Step step : sequence.steps()) {
                if (!(step instanceof Step.Join join
                        && join.pattern() instanceof Pattern.Triple
                        && isBasic(join.pattern()))) {
                    return false;
                }
            }
            return true;
        }
        return pattern instanceof Pattern.Project project
                ? isBasic(project.input())
                : pattern instanceof Pattern.Triple triple && isStored(triple);
    }

    /** Whether a triple pattern matches stored triples, and is not a text search or a property function. */
    public static boolean isStored(Pattern.Triple triple) {
        return !FindTextSearches.startsSearch(triple) && !PropertyFunctions.isNamedBy(triple.predicate());
    }
}
