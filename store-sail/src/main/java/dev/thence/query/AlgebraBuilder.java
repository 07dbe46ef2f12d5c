package dev.thence.query;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.parser.sparql.GraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.TupleExprBuilder;
import org.eclipse.rdf4j.query.parser.sparql.UpdateExprBuilder;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTConcat;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGraphGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGraphPatternGroup;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTOptionalGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.Node;
import org.eclipse.rdf4j.query.parser.sparql.ast.VisitorException;
import org.jspecify.annotations.Nullable;

/**
 * RDF4J's translation from syntax to algebra, with group patterns translated as section 18.2.2 of SPARQL 1.1 says: a
 * filter covers its whole group, and GRAPH is an operator.
 */
final class AlgebraBuilder extends UpdateExprBuilder {
    /** The group that the superclass is building, which it does not expose. */
    private static final VarHandle GROUP;

    static {
        try {
            GROUP = MethodHandles.privateLookupIn(TupleExprBuilder.class, MethodHandles.lookup())
                    .findVarHandle(TupleExprBuilder.class, "graphPattern", GraphPattern.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    AlgebraBuilder() {
        super(SimpleValueFactory.getInstance());
    }

    private GraphPattern group() {
        return (GraphPattern) GROUP.get(this);
    }

    /** Translates a node's children in order, and collects their filters rather than applying them. */
    private TupleExpr elements(Node parent, List<ValueExpr> filters) throws VisitorException {
        GraphPattern outer = group();
        TupleExpr result = null;
        for (int i = 0; i < parent.jjtGetNumChildren(); i++) {
            GraphPattern next = new GraphPattern();
            if (result != null && !(result instanceof SingletonSet)) {
                next.addRequiredTE(result);
            }
            GROUP.set(this, next);
            parent.jjtGetChild(i).jjtAccept(this, null);
            filters.addAll(group().removeAllConstraints());
            result = group().buildTupleExpr();
        }
        GROUP.set(this, outer);
        return result == null ? new SingletonSet() : result;
    }

    private TupleExpr filtered(Node group) throws VisitorException {
        List<ValueExpr> filters = new ArrayList<>();
        TupleExpr result = elements(group, filters);
        for (ValueExpr filter : filters) {
            result = new Filter(result, filter);
        }
        return result;
    }

    @Override
    public TupleExpr visit(ASTGraphPatternGroup node, Object data) throws VisitorException {
        TupleExpr result = filtered(node);
        group().addRequiredTE(result);
        return result;
    }

    @Override
    public @Nullable Object visit(ASTOptionalGraphPattern node, Object data) throws VisitorException {
        List<ValueExpr> filters = new ArrayList<>();
        TupleExpr optional = elements(node, filters);
        group().addOptionalTE(optional, filters);
        return null;
    }

    @Override
    public @Nullable Object visit(ASTGraphGraphPattern node, Object data) throws VisitorException {
        InGraph graph = new InGraph(
                mapValueExprToVar(node.jjtGetChild(0).jjtAccept(this, null)), filtered(node.jjtGetChild(1)));
        group().addRequiredTE(graph);
        return null;
    }

    @Override
    public FunctionCall visit(ASTConcat node, Object data) throws VisitorException {
        return node.jjtGetNumChildren() == 0 ? new FunctionCall(FN.CONCAT.stringValue()) : super.visit(node, data);
    }
}
