package dev.thence.sparql;

import com.google.common.collect.Sets;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.data.SnapshotIteration;
import dev.thence.sparql.exec.ResultReader;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Profile;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.exec.batch.ServiceAccess;
import dev.thence.sparql.optimize.Optimizer;
import dev.thence.sparql.plan.GraphQueryPlanner;
import dev.thence.sparql.plan.JoinMethod;
import dev.thence.sparql.plan.Plan;
import dev.thence.sparql.plan.Planner;
import dev.thence.sparql.plan.Statistics;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.Binding;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * One execution of one query over one snapshot, read as an iteration of its solutions. Closing it closes the snapshot.
 */
public final class Evaluation extends SnapshotIteration<BindingSet> {
    /** How to evaluate. */
    public record Settings(
            QueryDataset.View view, Execution.Resources resources, Statistics statistics, Budget budget) {
        /** For queries that the store puts to itself: over all graphs, and reaching no other server. */
        public static Settings local(Regime regime, Budget budget) {
            return local(regime, List.of(), null, budget);
        }

        /** The same, with some graphs hidden, and with a store to search and to spill in. */
        public static Settings local(Regime regime, List<IRI> hidden, @Nullable Store store, Budget budget) {
            ServiceAccess none = (address, query, allowed, out) -> {
                throw new InputException("SERVICE cannot be used here");
            };
            return new Settings(
                    new QueryDataset.View(
                            regime, true, hidden, QueryDataset.ReadTracking.NOTHING, pattern -> {}, false),
                    new Execution.Resources(store, none, QueryTuning.DEFAULT, false),
                    new Statistics(),
                    budget);
        }
    }

    private final Snapshot snapshot;

    private final Plan plan;
    private final Execution execution;
    private final ResultReader results;
    private final String[] names;

    /** What the caller has bound, for the results that are among it. */
    private final @Nullable Value @Nullable [] given;

    private Evaluation(
            Snapshot snapshot,
            Settings settings,
            Query query,
            @Nullable Dataset named,
            BindingSet bindings,
            @Nullable Profile profile) {
        this.snapshot = snapshot;

        Map<String, Value> bound = new HashMap<>(0);
        for (Binding binding : bindings) {
            if (binding.getValue() != null) {
                bound.put(binding.getName(), binding.getValue());
            }
        }
        QueryTuning tuning = settings.resources.tuning();
        QueryDataset dataset = new QueryDataset(snapshot, settings.view, named == null ? query.dataset() : named);
        Variables variables = new Variables(query.variables());
        Pattern written = query.form() == Query.Form.ASK ? new Pattern.Slice(query.pattern(), 0, 1) : query.pattern();

        Pattern optimized = Optimizer.optimize(written, bound, variables, dataset, tuning.rewrites(), settings.budget);
        if (settings.view.watch() == QueryDataset.ReadTracking.PATTERNS) {
            PatternsRead.report(optimized, dataset);
        }
        Instant now = Instant.now();
        Plan solutions = joinOrder(optimized, dataset, settings, variables, now);
        boolean triples = query.form().givesTriples();
        List<Variable> columns =
                triples ? List.of(variables.fresh(), variables.fresh(), variables.fresh()) : query.results();
        plan = triples ? GraphQueryPlanner.finish(solutions, query, columns, variables, bound) : solutions;
        execution = new Execution(dataset, settings.resources, settings.budget, variables.count(), now);
        results = new ResultReader(execution, plan, columns, profile);
        names = query.names().toArray(new String[0]);
        given = bound.isEmpty() || triples
                ? null
                : Arrays.stream(names).map(bound::get).toArray(Value[]::new);
    }

    private static Plan joinOrder(
            Pattern pattern, QueryDataset dataset, Settings settings, Variables variables, Instant now) {
        List<Execution> forBounds = new ArrayList<>(0);
        Set<JoinMethod> methods = settings.resources.tuning().methods();
        try {
            return Planner.plan(
                    pattern,
                    dataset,
                    settings.statistics,
                    variables,
                    settings.resources.store() == null ? Sets.difference(methods, Set.of(JoinMethod.SPATIAL)) : methods,
                    settings.budget,
                    () -> {
                        forBounds.add(new Execution(dataset, settings.resources, settings.budget, 0, now));
                        return forBounds.get(forBounds.size() - 1);
                    });
        } finally {
            forBounds.forEach(Execution::close);
        }
    }

    private static Evaluation plan(
            Snapshot snapshot,
            Settings settings,
            Query query,
            @Nullable Dataset dataset,
            BindingSet given,
            @Nullable Profile profile) {
        try {
            return new Evaluation(snapshot, settings, query, dataset, given, profile);
        } catch (RuntimeException | Error e) {
            snapshot.close();
            throw e;
        }
    }

    /**
     * Plans a query, and takes over the caller's hold on the snapshot. Triples come as solutions with the names
     * {@link Query#names}. A null dataset leaves the query its own.
     */
    public static SnapshotIteration<BindingSet> start(
            Snapshot snapshot, Settings settings, Query query, @Nullable Dataset dataset, BindingSet given) {
        return plan(snapshot, settings, query, dataset, given, null);
    }

    /** Gives a query's plan. If it is {@code run}, to its end, the plan has the actual rows and times too. */
    public static PlanReport explain(
            Snapshot snapshot,
            Settings settings,
            Query query,
            @Nullable Dataset dataset,
            BindingSet given,
            boolean run) {
        Profile profile = run ? new Profile() : null;
        try (Evaluation evaluation = plan(snapshot, settings, query, dataset, given, profile)) {
            Map<String, String> prefixes = new HashMap<>(snapshot.summary().namespaces());
            prefixes.putAll(query.prefixes());
            for (boolean more = run; more; ) {
                more = evaluation.results.next() != null;
            }
            return new PlanReport(evaluation.plan, profile, new TermFormatter(prefixes));
        }
    }

    @Override
    protected @Nullable BindingSet read() {
        @Nullable Value[] terms = results.next();
        for (int i = 0; terms != null && given != null && i < terms.length; i++) {
            terms[i] = given[i] == null ? terms[i] : given[i];
        }
        return terms == null ? null : new Solution(names, terms);
    }

    @Override
    protected void release() {
        try (snapshot) {
            execution.close();
        }
    }
}
