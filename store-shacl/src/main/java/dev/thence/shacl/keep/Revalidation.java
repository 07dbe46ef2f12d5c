package dev.thence.shacl.keep;

import dev.thence.quad.Nonconforming;
import dev.thence.shacl.ReportGraph;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.ValidationResult;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.data.KnownIds;
import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.shacl.validate.FocusNodes;
import dev.thence.shacl.validate.Validator;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.ShapeLanguage;
import dev.thence.store.Store;
import dev.thence.store.layer.FactDelta;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.ConformanceDelta;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** The validation within one commit. It notes which nodes have come or ceased to conform, and throws if the shapes refuse it. */
final class Revalidation implements AutoCloseable {
    private final Shapes shapes;
    private final ShapeLanguage.Commit commit;
    private final ConformanceDelta out;
    private final Terms terms;
    private final Snapshot earlier;
    private final Validator before;
    private final Validator after;
    private final Nonconforming table;
    private final List<ValidationResult> refused = new ArrayList<>(0);

    Revalidation(Store store, Shapes shapes, KnownIds known, ShapeLanguage.Commit commit, ConformanceDelta out) {
        this.shapes = shapes;
        this.commit = commit;
        this.out = out;
        this.terms = new Terms(
                commit.after().dictionary(), known.after(commit.before().dictionary()));
        this.table = new Nonconforming(commit.after());
        Budget budget = Budget.within(commit.tempSpace());
        this.earlier = store.under(shapes.regime(), commit.before().retain(), budget);
        ShapeSet set = shapes.source().shapes;
        this.before = new Validator(set, new DataGraph(store, earlier, shapes.scope(), terms, budget));
        this.after = new Validator(set, new DataGraph(store, commit.after(), shapes.scope(), terms, budget));
    }

    void everything() {
        if (commit.delta() != null) {
            out.removeAll(commit.after());
        }
        shapes.source().shapes.targeted.forEach(this::whole);
        judge();
    }

    void affected(FactDelta delta, ReadIndex index) {
        AffectedNodes affected = new AffectedNodes(index, before, after);
        delta.forEach(shapes.regime(), (gained, s, p, o, g) -> affected.meet(s, p, o, g));
        affected.spread();
        if (affected.areTooMany()) {
            everything();
            return;
        }
        for (Shape shape : affected.whole) {
            if (!shape.targets.isEmpty()) {
                long id = terms.constant(shape.node);
                FocusNodes.failing(table, id).forEachBatch(nodes -> nodes.forEach((long node) -> out.remove(id, node)));
                whole(shape);
            }
        }
        affected.candidates.forEach((shape, nodes) -> {
            if (!affected.whole.contains(shape)) {
                long[] sorted = nodes.toLongArray();
                Arrays.sort(sorted);
                FocusNodes.of(LongList.of(sorted)).forEachBatch(batch -> again(shape, batch));
            }
        });
        judge();
    }

    private void whole(Shape shape) {
        after.focusNodes(shape, commit.tempSpace())
                .forEachBatch(nodes -> failing(shape, nodes).forEach((long node) -> add(shape, node)));
    }

    private void again(Shape shape, LongList candidates) {
        LongList targeted = new LongArrayList(candidates);
        targeted.removeIf((long node) -> !after.isFocusNode(shape, node));
        LongSet failing = failing(shape, targeted);
        long id = terms.constant(shape.node);
        for (long node : candidates) {
            boolean failed = !Terms.isLocal(id) && table.contains(id, node);
            if (failed && !failing.contains(node)) {
                out.remove(id, node);
            } else if (!failed && failing.contains(node)) {
                add(shape, node);
            }
        }
    }

    private void add(Shape shape, long node) {
        long id = terms.constant(shape.node);
        out.add(Terms.isLocal(id) ? out.id(shape.node) : id, Terms.isLocal(node) ? out.id(terms.term(node)) : node);
    }

    /** Those of some focus nodes that have results. It also notes the results that are grounds for a refusal. */
    private LongSet failing(Shape shape, LongList nodes) {
        LongSet failing = new LongOpenHashSet(4);
        Map<Failure, Failure> grave = new LinkedHashMap<>();
        boolean judged = commit.judged() && shapes.isEnforced();
        after.validate(shape, nodes, failure -> {
            failing.add(failure.origin());
            if (judged
                    && (shapes.isInRdf4jShapeGraph() || failure.shape().severity.equals(SHACL.VIOLATION))) {
                grave.putIfAbsent(failure.identity(), failure);
            }
        });
        if (!grave.isEmpty() && !shapes.isInRdf4jShapeGraph()) {
            LongList old = LongList.of(grave.keySet().stream()
                    .mapToLong(Failure::origin)
                    .distinct()
                    .filter(node -> before.isFocusNode(shape, node))
                    .toArray());
            before.validate(shape, old, failure -> grave.remove(failure.identity()));
        }
        for (Failure failure : grave.values()) {
            refused.add(new ValidationResult(shapes, shape, failure, terms));
            if (refused.size() == RefusedCommitException.MAX_RESULTS) {
                judge();
            }
        }
        return failing;
    }

    private void judge() {
        if (!refused.isEmpty()) {
            throw new RefusedCommitException(refused, ReportGraph.prefixes(shapes, commit.after()));
        }
    }

    @Override
    public void close() {
        try (earlier) {
            before.data.close();
            after.data.close();
        }
    }
}
