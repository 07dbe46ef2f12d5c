package dev.thence.query;

import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;

/** The two casts that RDF4J does not do as XPath says. */
final class Casts {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private Casts() {}

    static Value toBoolean(Value[] args) {
        Literal literal = valid(args);
        if (literal.getCoreDatatype() == CoreDatatype.XSD.STRING
                || literal.getCoreDatatype() == CoreDatatype.XSD.BOOLEAN) {
            if (XMLDatatypeUtil.isValidBoolean(literal.getLabel())) {
                return BooleanLiteral.valueOf(
                        XMLDatatypeUtil.parseBoolean(XMLDatatypeUtil.collapseWhiteSpace(literal.getLabel())));
            }
        } else if (literal.getCoreDatatype() instanceof CoreDatatype.XSD type && type.isNumericDatatype()) {
            return BooleanLiteral.valueOf(
                    type.isDecimalDatatype()
                            ? literal.decimalValue().signum() != 0
                            : Math.abs(literal.doubleValue()) > 0);
        }
        throw new ValueExprEvaluationException("cannot be cast to a boolean");
    }

    static Value toText(Value[] args) {
        if (args.length == 1 && args[0].isIRI()) {
            return VALUES.createLiteral(args[0].stringValue());
        }
        Literal literal = valid(args);
        CoreDatatype.XSD type = literal.getCoreDatatype().asXSDDatatypeOrNull();
        if (type == CoreDatatype.XSD.BOOLEAN) {
            return VALUES.createLiteral(Boolean.toString(literal.booleanValue()));
        }
        if (type == null || !type.isNumericDatatype()) {
            return VALUES.createLiteral(literal.getLabel());
        }
        double size = Math.abs(literal.doubleValue());
        if (type.isDecimalDatatype() || (size >= 1e-6 && size < 1e6)) {
            return VALUES.createLiteral(
                    literal.decimalValue().stripTrailingZeros().toPlainString());
        }
        return VALUES.createLiteral(
                size > 0 || Double.isNaN(size)
                        ? XMLDatatypeUtil.normalize(literal.getLabel(), type)
                        : literal.getLabel().startsWith("-") ? "-0" : "0");
    }

    private static Literal valid(Value[] args) {
        if (args.length == 1
                && args[0] instanceof Literal literal
                && literal.getLanguage().isEmpty()
                && XMLDatatypeUtil.isValidValue(literal.getLabel(), literal.getDatatype())) {
            return literal;
        }
        throw new ValueExprEvaluationException("cannot be cast");
    }
}
