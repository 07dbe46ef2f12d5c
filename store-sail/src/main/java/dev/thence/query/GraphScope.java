package dev.thence.query;

import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;

/** {@code GRAPH}: evaluates a pattern with each named graph in turn as the active one, then binds the graph's name. */
final class GraphScope extends Operator {
    private final Evaluation evaluation;
    private final int name;
    private final int active;
    private final boolean anchored;
    private PrimitiveIterator.OfLong graphs = LongStream.empty().iterator();
    private int mark;

    private GraphScope(Evaluation evaluation, int name, int active, boolean anchored) {
        super(evaluation, "Named graphs");
        this.evaluation = evaluation;
        this.name = name;
        this.active = active;
        this.anchored = anchored;
    }

    static Operator compile(Evaluation evaluation, Compiler compiler, Var name, TupleExpr pattern, Scope scope) {
        return compile(evaluation, name, isAnchored(pattern), scope, inner -> compiler.compile(pattern, inner));
    }

    static Operator compile(
            Evaluation evaluation, Var name, boolean anchored, Scope scope, Function<Scope, Operator> pattern) {
        int[] outer = {scope.slot(name)};
        int[] active = {evaluation.row.newSlot()};
        Operator inside = pattern.apply(scope.after(Set.of(), Set.of()).inGraph(active[0]));
        Operator joined =
                Operators.join(evaluation, List.of(new GraphScope(evaluation, outer[0], active[0], anchored), inside));
        return Operators.each(evaluation, "Graph", joined, () -> evaluation.row.copy(active, outer));
    }

    /** The slot of the graph that a pattern reads. RDF4J's own algebra names it in the pattern. */
    static int slot(@Nullable Var context, Scope scope) {
        return context == null ? scope.graph() : scope.slot(context);
    }

    /** Whether a triple pattern always runs first. If so it can find the graphs, which beats trying each. */
    private static boolean isAnchored(TupleExpr expr) {
        if (expr instanceof Join) {
            List<TupleExpr> operands = Joins.operands(expr);
            operands.removeIf(operand -> operand instanceof BindingSetAssignment);
            return !operands.isEmpty() && operands.stream().allMatch(GraphScope::isAnchored);
        }
        if (expr instanceof BinaryTupleOperator pair) {
            return isAnchored(pair.getLeftArg()) && (!(pair instanceof Union) || isAnchored(pair.getRightArg()));
        }
        return (expr instanceof Filter || expr instanceof Extension)
                ? isAnchored(((UnaryTupleOperator) expr).getArg())
                : expr instanceof StatementPattern;
    }

    @Override
    void open() {
        mark = row.mark();
        // The id of an unbound slot leaves the active graph unbound too.
        graphs = anchored ? LongStream.of(row.id(name)).iterator() : evaluation.namedGraphs(row.id(name));
    }

    @Override
    boolean advance() {
        row.undo(mark);
        return graphs.hasNext() && row.unify(active, graphs.nextLong());
    }
}
