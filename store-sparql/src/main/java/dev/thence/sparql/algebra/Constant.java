package dev.thence.sparql.algebra;

import dev.thence.term.xsd.TypedLiteral;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/** An RDF term in a pattern or an expression. */
public record Constant(Value value) implements Term {
    public static final Constant TRUE = new Constant(TypedLiteral.of("true", CoreDatatype.XSD.BOOLEAN));
    public static final Constant FALSE = new Constant(TypedLiteral.of("false", CoreDatatype.XSD.BOOLEAN));
}
