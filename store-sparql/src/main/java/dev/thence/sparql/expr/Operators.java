package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.term.xsd.XsdDateTime;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** The operators that take several types, and choose their meaning by them. */
final class Operators {
    private Operators() {}

    static @Nullable Value arithmetic(Builtin operator, @Nullable Value left, @Nullable Value right) {
        Object a = Literals.key(left);
        Object b = Literals.key(right);
        if (left == null || right == null || a == null || b == null) {
            return null;
        }
        return a instanceof Number x && b instanceof Number y
                ? Numbers.arithmetic(operator, left, x, right, y)
                : Temporals.arithmetic(operator, left, a, right, b);
    }

    static @Nullable Value negate(@Nullable Value value) {
        return Literals.key(value) instanceof XsdDuration span
                ? Temporals.duration(Literals.type(value), span.negate())
                : Numbers.map(value, BigDecimal::negate, x -> -x);
    }

    /** Literals of known types are equal or not. Of others it is only known that each equals itself. */
    static @Nullable Boolean equal(@Nullable Value left, @Nullable Value right) {
        if (left == null || right == null) {
            return null;
        }
        Object a = Literals.key(left);
        Object b = Literals.key(right);
        if (a == null && left instanceof Triple x && right instanceof Triple y) {
            return (x.getSubject().equals(y.getSubject()) && x.getPredicate().equals(y.getPredicate()))
                    ? equal(x.getObject(), y.getObject())
                    : Boolean.FALSE;
        }
        if (a == null || b == null) {
            boolean same = left.equals(right);
            return (same || !left.isLiteral() || !right.isLiteral() || isTagged(left) || isTagged(right))
                    ? Boolean.valueOf(same)
                    : null;
        }
        if (a instanceof Number x && b instanceof Number y) {
            return Numbers.compare(x, y) == Comparison.EQUAL;
        }
        if (!shareSpace(left, right)) {
            return false;
        }
        if (a instanceof XsdDateTime x && b instanceof XsdDateTime y) {
            return x.isComparableTo(y) ? Boolean.valueOf(x.instant().compareTo(y.instant()) == 0) : null;
        }
        return a.equals(b);
    }

    private static boolean isTagged(Value value) {
        return Literals.type(value) == CoreDatatype.RDF.LANGSTRING;
    }

    private static boolean shareSpace(Value left, Value right) {
        CoreDatatype a = Literals.type(left);
        CoreDatatype b = Literals.type(right);
        return a == b || Literals.space(a).equals(Literals.space(b));
    }

    static Comparison compare(@Nullable Value left, @Nullable Value right) {
        if (left == null || right == null) {
            return Comparison.ERROR;
        }
        Object a = Literals.key(left);
        Object b = Literals.key(right);
        if (a instanceof Number x && b instanceof Number y) {
            return Numbers.compare(x, y);
        }
        if (a == null || b == null || !shareSpace(left, right)) {
            return isTagged(left) && Literals.language(left).equalsIgnoreCase(Literals.language(right))
                    ? Comparison.of(Strings.compare(left.stringValue(), right.stringValue()))
                    : Comparison.ERROR;
        }
        if (a instanceof XsdDateTime x && b instanceof XsdDateTime y) {
            return x.isComparableTo(y) ? Comparison.of(x.instant().compareTo(y.instant())) : Comparison.ERROR;
        }
        if (a instanceof String x && b instanceof String y) {
            return Literals.type(left) == CoreDatatype.XSD.STRING
                            || Literals.space(Literals.type(left)).equals(XSD.STRING)
                    ? Comparison.of(Strings.compare(x, y))
                    : Comparison.ERROR;
        }
        return a instanceof XsdDuration x
                ? Temporals.compare(x, (XsdDuration) b)
                : Comparison.of(Boolean.compare((Boolean) a, (Boolean) b));
    }

    static @Nullable Value ordered(Builtin operator, @Nullable Value left, @Nullable Value right) {
        return switch (compare(left, right)) {
            case ERROR -> null;
            case UNORDERED -> Literals.FALSE;
            case LESS -> Literals.bool(operator == Builtin.LESS || operator == Builtin.LESS_OR_EQUAL);
            case GREATER -> Literals.bool(operator == Builtin.GREATER || operator == Builtin.GREATER_OR_EQUAL);
            case EQUAL -> Literals.bool(operator == Builtin.LESS_OR_EQUAL || operator == Builtin.GREATER_OR_EQUAL);
        };
    }
}
