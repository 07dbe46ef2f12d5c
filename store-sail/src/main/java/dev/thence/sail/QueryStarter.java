package dev.thence.sail;

import dev.thence.Regime;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Finding;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.ReportGraph;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import dev.thence.sparql.Evaluation;
import dev.thence.sparql.PlanReport;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.data.SnapshotIteration;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.transaction.QueryEvaluationMode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.query.explanation.Explanation;
import org.eclipse.rdf4j.query.explanation.ExplanationImpl;
import org.jspecify.annotations.Nullable;

/** Decides what a query on a connection sees, and starts it. */
record QueryStarter(
        ThenceSail sail,
        Supplier<Snapshot> snapshots,
        @Nullable Transaction transaction,
        Regime regime,
        QueryEvaluationMode mode,
        Budget budget) {
    SnapshotIteration<BindingSet> start(Query query, @Nullable Dataset dataset, BindingSet bindings) {
        List<IRI> made = madeGraphs(query, dataset);
        return Evaluation.start(snapshot(made), settings(made), query, dataset, bindings);
    }

    PlanReport explain(Query query, @Nullable Dataset dataset, BindingSet bindings, boolean run) {
        List<IRI> made = madeGraphs(query, dataset);
        return Evaluation.explain(snapshot(made), settings(made), query, dataset, bindings, run);
    }

    Explanation explain(
            Explanation.Level level, Query query, @Nullable Dataset dataset, BindingSet bindings, int seconds) {
        boolean run = level == Explanation.Level.Executed || level == Explanation.Level.Timed;
        QueryStarter timed = seconds > 0
                ? new QueryStarter(sail, snapshots, transaction, regime, mode, new Budget(Duration.ofSeconds(seconds)))
                : this;
        try {
            return new ExplanationImpl(
                    timed.explain(query, dataset, bindings, run).tree(), false);
        } catch (QueryInterruptedException late) {
            return new ExplanationImpl(explain(query, dataset, bindings, false).tree(), true);
        }
    }

    Inquiry inquire() {
        if (transaction != null) {
            transaction.observe(new QuadPattern(null, null, null, null, Regime.SIMPLE));
        }
        return transaction == null
                ? new Inquiry(sail.store(), snapshots.get(), budget)
                : new Inquiry(sail.store(), snapshots.get(), transaction.shapes(), budget);
    }

    /** The graphs of findings and of SHACL results cost work, so each exists only for a query that names it. */
    private static List<IRI> madeGraphs(Query query, @Nullable Dataset given) {
        Dataset dataset = given == null ? query.dataset() : given;
        Predicate<Predicate<Value>> names = wanted -> (dataset != null
                        && Stream.concat(dataset.getDefaultGraphs().stream(), dataset.getNamedGraphs().stream())
                                .anyMatch(wanted))
                || Patterns.anyPart(
                        query.pattern(),
                        part -> part instanceof Pattern.Values values
                                ? values.rows().stream().flatMap(List::stream).anyMatch(wanted)
                                : graphOf(part) instanceof Constant name && wanted.test(name.value()));
        return names.test(name -> Finding.GRAPH.equals(name) || Shapes.REPORT_GRAPH.equals(name))
                ? Stream.of(Finding.GRAPH, Shapes.REPORT_GRAPH)
                        .filter(graph -> names.test(graph::equals))
                        .toList()
                : List.of();
    }

    private static @Nullable Term graphOf(Pattern part) {
        return part instanceof Pattern.Graph graph
                ? graph.name()
                : part instanceof Pattern.Triple triple
                        ? triple.graph()
                        : part instanceof Pattern.Path path ? path.graph() : null;
    }

    private Snapshot snapshot(List<IRI> made) {
        return sail.store().under(regime, made.isEmpty() ? snapshots.get() : with(made), budget);
    }

    private Snapshot with(List<IRI> made) {
        try (Inquiry inquiry = inquire();
                Snapshot snapshot = inquiry.snapshot()) {
            return sail.store().overlay(snapshot, budget, quads -> {
                if (made.contains(Finding.GRAPH)) {
                    inquiry.check(
                            Regime.RDFS,
                            Datatypes.all(),
                            finding -> finding.toRdf(Finding.GRAPH).forEach(quads));
                }
                if (made.contains(Shapes.REPORT_GRAPH) && inquiry.shapes().isPresent()) {
                    try (Validation results = inquiry.validate()) {
                        ReportGraph.of(results, Shapes.REPORT_GRAPH).forEachRemaining(quads);
                    }
                }
            });
        }
    }

    private Evaluation.Settings settings(List<IRI> made) {
        QueryDataset.ReadTracking watch = transaction == null
                ? QueryDataset.ReadTracking.NOTHING
                : switch (transaction.isolation()) {
                    case SERIALIZABLE -> QueryDataset.ReadTracking.SEEKS;
                    case YIELDING -> QueryDataset.ReadTracking.PATTERNS;
                    case LATEST, SNAPSHOT, EXCLUSIVE -> QueryDataset.ReadTracking.NOTHING;
                };
        Consumer<QuadPattern> observer = transaction == null ? pattern -> {} : transaction::observe;
        return new Evaluation.Settings(
                new QueryDataset.View(regime, sail.isUnionDefaultGraph(), made, watch, observer, true),
                new Execution.Resources(
                        sail.store(), sail.services(), sail.tuning(), mode == QueryEvaluationMode.STANDARD),
                sail.statistics(),
                budget);
    }
}
