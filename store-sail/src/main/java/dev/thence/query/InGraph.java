package dev.thence.query;

import java.util.Set;
import org.eclipse.rdf4j.query.algebra.QueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;

/**
 * The algebra's {@code Graph} operator. RDF4J has none: it copies the graph's name into each triple pattern, which
 * goes wrong around subqueries, MINUS, OPTIONAL and empty patterns.
 */
final class InGraph extends UnaryTupleOperator {
    private static final long serialVersionUID = 1;

    private Var name;

    InGraph(Var name, TupleExpr pattern) {
        super(pattern);
        this.name = name;
        name.setParentNode(this);
    }

    Var name() {
        return name;
    }

    @Override
    public Set<String> getBindingNames() {
        return Variables.union(getArg().getBindingNames(), name.hasValue() ? Set.of() : Set.of(name.getName()));
    }

    @Override
    public <X extends Exception> void visit(QueryModelVisitor<X> visitor) throws X {
        visitor.meetOther(this);
    }

    @Override
    public <X extends Exception> void visitChildren(QueryModelVisitor<X> visitor) throws X {
        name.visit(visitor);
        super.visitChildren(visitor);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InGraph that && name.equals(that.name) && super.equals(other);
    }

    @Override
    public int hashCode() {
        return super.hashCode() ^ name.hashCode();
    }

    @Override
    public InGraph clone() {
        InGraph copy = (InGraph) super.clone();
        copy.name = name.clone();
        copy.name.setParentNode(copy);
        return copy;
    }
}
