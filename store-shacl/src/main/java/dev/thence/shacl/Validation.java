package dev.thence.shacl;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.quad.Nonconforming;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.data.DataScope;
import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.validate.Evidence;
import dev.thence.shacl.validate.FocusNodes;
import dev.thence.shacl.validate.Validator;
import dev.thence.sparql.budget.Budget;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiFunction;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.common.iteration.LookAheadIteration;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The results of one validation, which are found as they are read. The data conforms if there are none. Close it. */
public final class Validation extends LookAheadIteration<ValidationResult> {
    private final Shapes shapes;
    private final Snapshot snapshot;
    private final TempSpace tempSpace;
    private final Validator validator;
    private final Iterator<Shape> remaining;
    private final Queue<Failure> found = new ArrayDeque<>();
    private final BiFunction<Validation, Shape, FocusNodes> selection;
    private @Nullable Shape shape;
    private FocusNodes nodes = FocusNodes.NONE;

    private Validation(
            Store store,
            Snapshot state,
            Shapes shapes,
            Budget budget,
            BiFunction<Validation, Shape, FocusNodes> selection) {
        this.shapes = shapes;
        this.snapshot = store.under(shapes.regime(), state.retain(), budget);
        this.tempSpace = store.tempSpace(budget);
        this.validator = new Validator(
                shapes.source().shapes,
                new DataGraph(store, snapshot, shapes.scope(), new Terms(snapshot.dictionary()), budget));
        this.remaining = shapes.source().shapes.targeted.iterator();
        this.selection = selection;
    }

    /** Validates every focus node or, if a node is given, that one against the shapes that target it. */
    @InternalUseOnly
    public static Validation of(Store store, Snapshot state, Shapes shapes, @Nullable Value node, Budget budget) {
        return new Validation(
                store,
                state,
                shapes.in(state),
                budget,
                node == null ? Validation::all : (run, shape) -> run.only(node, shape));
    }

    /** Gives the results of a store's own shapes, by looking only at the nodes that its commits have found to fail. */
    @InternalUseOnly
    public static Validation kept(Store store, Snapshot state, Shapes own, Budget budget) {
        return new Validation(
                store,
                state,
                own,
                budget,
                state.isCommitted() && own.source().shapes.isRepeatable() ? Validation::failing : Validation::all);
    }

    private FocusNodes all(Shape of) {
        return validator.focusNodes(of, tempSpace);
    }

    private FocusNodes only(Value node, Shape of) {
        long id = validator.data.terms.constant(node);
        return validator.isFocusNode(of, id) ? FocusNodes.of(LongList.of(id)) : FocusNodes.NONE;
    }

    private FocusNodes failing(Shape of) {
        return FocusNodes.failing(new Nonconforming(snapshot), validator.data.terms.constant(of.node));
    }

    /** The prefixes with which to write the results: the store's, and then those of the shapes. */
    @InternalUseOnly
    public Map<String, String> prefixes() {
        return ReportGraph.prefixes(shapes, snapshot);
    }

    @Override
    protected @Nullable ValidationResult getNextElement() {
        while (found.isEmpty()) {
            LongList batch = nodes.nextBatch();
            if (!batch.isEmpty()) {
                validator.validate(requireNonNull(shape), batch, found::add);
            } else if (remaining.hasNext()) {
                shape = remaining.next();
                nodes = selection.apply(this, shape);
            } else {
                return null;
            }
        }
        return new ValidationResult(shapes, requireNonNull(shape), found.remove(), validator.data.terms);
    }

    /** The first few inferred triples on which a result rests, in a state of its store. */
    @InternalUseOnly
    public static List<Statement> inferredTriples(Store store, Snapshot state, ValidationResult result, Budget budget) {
        DataScope scope = result.shapes.scope();
        if (scope.regime() == Regime.SIMPLE) {
            return List.of();
        }
        try (Snapshot closed = store.under(scope.regime(), state.retain(), budget)) {
            Terms terms = new Terms(closed.dictionary());
            long value = result.value().map(terms::id).orElse(Ids.NONE);
            Failure failure = new Failure(
                    terms.id(result.origin),
                    result.shape,
                    result.constraint,
                    terms.id(result.focusNode()),
                    value,
                    null);
            try (DataGraph data = new DataGraph(store, closed, scope, terms, budget);
                    DataGraph asserted = new DataGraph(store, closed, scope.under(Regime.SIMPLE), terms, budget)) {
                return new Evidence(data, asserted).of(result.targeted, failure);
            }
        }
    }

    @Override
    protected void handleClose() {
        try (snapshot;
                tempSpace) {
            validator.data.close();
        }
    }
}
