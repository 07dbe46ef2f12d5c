package dev.thence.query;

import dev.thence.term.TermCodec;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.SameTerm;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.parser.sparql.GraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.TupleExprBuilder;
import org.eclipse.rdf4j.query.parser.sparql.UpdateExprBuilder;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTAskQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTConcat;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTConstructQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGraphGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGraphPatternGroup;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTOptionalGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTPathSequence;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTRDFLiteral;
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
        for (Node above = node; above != null; above = above.jjtGetParent()) {
            if (above instanceof ASTConstructQuery query && query.getConstruct().isWildcard()) {
                throw new VisitorException("CONSTRUCT WHERE takes triple patterns only");
            }
        }
        InGraph graph = new InGraph(
                mapValueExprToVar(node.jjtGetChild(0).jjtAccept(this, null)), filtered(node.jjtGetChild(1)));
        group().addRequiredTE(graph);
        return null;
    }

    @Override
    public FunctionCall visit(ASTConcat node, Object data) throws VisitorException {
        return node.jjtGetNumChildren() == 0 ? new FunctionCall(FN.CONCAT.stringValue()) : super.visit(node, data);
    }

    /** RDF4J writes {@code ?x :p ?x} as a filter over a fresh variable, which is slower and no longer a basic pattern. */
    @Override
    public TupleExpr visit(ASTPathSequence node, Object data) throws VisitorException {
        TupleExpr path = super.visit(node, data);
        if (path instanceof Filter filter
                && filter.getCondition() instanceof SameTerm same
                && filter.getArg() instanceof StatementPattern pattern
                && pattern.getObjectVar().equals(same.getRightArg())) {
            return new StatementPattern(
                    pattern.getSubjectVar().clone(), pattern.getPredicateVar().clone(), (Var)
                            same.getLeftArg().clone());
        }
        return path;
    }

    /** RDF4J takes the first solution before it joins a closing VALUES clause. */
    @Override
    public TupleExpr visit(ASTAskQuery node, Object data) throws VisitorException {
        TupleExpr query = super.visit(node, data);
        if (query instanceof Join join && join.getRightArg() instanceof Slice first) {
            join.setRightArg(first.getArg());
        }
        return query;
    }

    @Override
    public ValueConstant visit(ASTRDFLiteral node, Object data) throws VisitorException {
        ValueConstant literal = super.visit(node, data);
        if (!TermCodec.canEncode(literal.getValue())) {
            throw new VisitorException("half of a surrogate pair is not a Unicode character");
        }
        return literal;
    }
}
