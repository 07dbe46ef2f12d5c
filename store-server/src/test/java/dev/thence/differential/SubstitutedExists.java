package dev.thence.differential;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingRoot;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTransformCopy;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;

/**
 * EXISTS for Jena as the standard defines it: the solution's values replace their variables throughout the pattern. Jena's own gives
 * them only to the left side of a join, so a filter on the right side finds them unbound.
 */
final class SubstitutedExists extends ExprFunctionN {

    private final ExprFunctionOp exists;

    private SubstitutedExists(ExprFunctionOp exists) {
        super("exists");
        this.exists = exists;
    }

    /** The same algebra, with this in the place of each EXISTS and NOT EXISTS. */
    static Op within(Op algebra) {
        return Transformer.transform(
                new TransformCopy(),
                new ExprTransformCopy() {
                    @Override
                    public Expr transform(ExprFunctionOp exists, ExprList arguments, Op pattern) {
                        return new SubstitutedExists(exists);
                    }
                },
                algebra);
    }

    @Override
    protected NodeValue evalSpecial(Binding solution, FunctionEnv environment) {
        Op pattern = within(Substitute.substitute(exists.getGraphPattern(), solution));
        ExecutionContext context = ExecutionContext.fromFunctionEnv(environment);
        QueryIterator matches = QC.execute(pattern, BindingRoot.create(), context);
        boolean found = matches.hasNext();
        matches.close();
        return NodeValue.booleanReturn(found == exists instanceof E_Exists);
    }

    @Override
    public NodeValue eval(List<NodeValue> arguments) {
        throw new UnsupportedOperationException("it needs a solution");
    }

    @Override
    public Expr copy(ExprList arguments) {
        return this;
    }
}
