package dev.thence.query;

import dev.thence.InputException;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.TripleRef;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryBindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryEvaluationStep;
import org.jspecify.annotations.Nullable;

/** Hands RDF4J what has no operator here: SERVICE, and whatever extensions have been added to it. */
final class Delegation extends Operator {
    private final Evaluation evaluation;
    private final QueryEvaluationStep step;
    private final List<String> names;
    private final int[] slots;
    /** The variable that must hold a SERVICE clause's address, if there is one. */
    private final @Nullable String endpoint;

    private CloseableIteration<BindingSet> solutions = QueryEvaluationStep.EMPTY_ITERATION;
    private int mark;

    Delegation(Evaluation evaluation, TupleExpr expr, Scope scope) {
        super(evaluation, expr.getSignature());
        if (Variables.contains(expr, node -> node instanceof TripleRef)) {
            throw new InputException("RDF-star is not supported: the query uses a triple as a term");
        }
        if (!(expr instanceof Service)
                && (scope.graph() != Scope.DEFAULT_GRAPH
                        || Variables.contains(expr, node -> node instanceof InGraph))) {
            throw new InputException("GRAPH cannot be combined with a custom aggregate or tuple function");
        }
        this.evaluation = evaluation;
        this.step = evaluation.strategy().precompile(expr, evaluation.context());
        this.names = List.copyOf(Variables.mentioned(expr));
        this.slots = scope.slots(names);
        this.endpoint =
                expr instanceof Service service && !service.getServiceRef().hasValue()
                        ? service.getServiceRef().getName()
                        : null;
    }

    @Override
    void open() {
        evaluation.dismiss(solutions);
        mark = row.mark();
        QueryBindingSet given = new QueryBindingSet();
        for (int i = 0; i < slots.length; i++) {
            if (row.isBound(slots[i])) {
                given.addBinding(names.get(i), row.value(slots[i]));
            }
        }
        if (endpoint != null && !given.hasBinding(endpoint)) {
            throw new InputException("SERVICE ?" + endpoint + " is not bound to an address");
        }
        solutions = evaluation.adopt(step.evaluate(given));
    }

    @Override
    boolean advance() {
        for (row.undo(mark); solutions.hasNext(); row.undo(mark)) {
            meter.tick();
            BindingSet solution = solutions.next();
            if (IntStream.range(0, slots.length).allMatch(i -> row.unify(slots[i], solution.getValue(names.get(i))))) {
                return true;
            }
        }
        return false;
    }
}
