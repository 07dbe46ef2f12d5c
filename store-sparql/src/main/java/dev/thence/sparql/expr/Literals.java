package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Constant;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import dev.thence.term.xsd.TypedLiteral;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.AbstractLiteral;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** Makes the results of functions, and takes their arguments apart. */
public final class Literals {
    static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    static final Value TRUE = Constant.TRUE.value();
    static final Value FALSE = Constant.FALSE.value();

    private static final Literal[] SMALL = IntStream.range(0, 1024)
            .mapToObj(n -> new ComputedLiteral(CoreDatatype.XSD.INTEGER, BigDecimal.valueOf(n)))
            .toArray(Literal[]::new);

    private Literals() {}

    /** A result as it may leave the query: to be serialised, or read by any thread. */
    public static @Nullable Value settled(@Nullable Value value) {
        return value instanceof ComputedLiteral computed
                ? TypedLiteral.of(computed.getLabel(), (CoreDatatype.XSD) computed.getCoreDatatype())
                : value;
    }

    /** What a value id holds, for expressions. Its text is made only if one asks for it. */
    public static Literal ofValueId(long id) {
        return new ComputedLiteral(id);
    }

    /** An {@code xsd:decimal} or an {@code xsd:integer}, given its digits and how many of them are after the point. */
    public static Literal exact(long digits, int scale, boolean isDecimal) {
        return isDecimal ? decimal(BigDecimal.valueOf(digits, scale)) : integer(digits);
    }

    /** An {@code xsd:double}, or the nearest {@code xsd:float}. */
    public static Literal floating(double number, boolean isDouble) {
        return Numbers.floating(number, isDouble);
    }

    /** As {@code ROUND}: to the nearest whole number, and upwards from halfway. */
    public static double round(double number) {
        return Numbers.round(number);
    }

    /** About how many bytes of heap a value takes. */
    public static long bytes(@Nullable Value value) {
        return value == null
                ? 0
                : 112
                        + (value instanceof ComputedLiteral
                                ? 0
                                : 2L * value.stringValue().length());
    }

    public static Literal integer(long number) {
        return number >= 0 && number < SMALL.length ? SMALL[(int) number] : integer(BigDecimal.valueOf(number));
    }

    static Literal integer(BigDecimal number) {
        return new ComputedLiteral(CoreDatatype.XSD.INTEGER, number);
    }

    static Literal decimal(BigDecimal number) {
        return new ComputedLiteral(CoreDatatype.XSD.DECIMAL, number);
    }

    static Literal real(double number) {
        return new ComputedLiteral(CoreDatatype.XSD.DOUBLE, number);
    }

    static Value bool(boolean truth) {
        return truth ? TRUE : FALSE;
    }

    static @Nullable Value boolOrError(@Nullable Boolean truth) {
        return truth == null ? null : bool(truth);
    }

    static Literal string(String text) {
        return VALUES.createLiteral(text);
    }

    /** A string with the language tag of another, if that has one. */
    static Literal stringLike(@Nullable Value model, String text) {
        String language = language(model);
        return language.isEmpty() ? string(text) : VALUES.createLiteral(text, language);
    }

    static String language(@Nullable Value value) {
        return value instanceof Literal literal ? literal.getLanguage().orElse("") : "";
    }

    /** The text of a string, with a language tag or without. */
    static @Nullable String text(@Nullable Value value) {
        CoreDatatype type = type(value);
        return value != null && (type == CoreDatatype.XSD.STRING || type == CoreDatatype.RDF.LANGSTRING)
                ? value.stringValue()
                : null;
    }

    /** The text of a string that has no language tag. */
    static @Nullable String plain(@Nullable Value value) {
        return value != null && type(value) == CoreDatatype.XSD.STRING ? value.stringValue() : null;
    }

    /** {@link CoreDatatype#NONE} for what is not a literal of a standard datatype. */
    static CoreDatatype type(@Nullable Value value) {
        // A test for a class is several times cheaper than a test for an interface.
        return value instanceof AbstractLiteral literal
                ? literal.getCoreDatatype()
                : value != null && value.isLiteral() ? ((Literal) value).getCoreDatatype() : CoreDatatype.NONE;
    }

    /** What a well-typed literal of one of XSD's datatypes denotes, as a {@link DataValue}'s key. */
    public static @Nullable Object key(@Nullable Value value) {
        if (value instanceof ComputedLiteral computed) {
            return computed.key;
        }
        if (value instanceof TypedLiteral typed) {
            DataValue parsed = typed.dataValue();
            return parsed == null ? null : parsed.key();
        }
        CoreDatatype type = type(value);
        if (value != null && type == CoreDatatype.XSD.STRING) {
            return value.stringValue();
        }
        DataValue parsed = type.isXSDDatatype() ? DataValue.of(value) : null;
        return parsed == null ? null : parsed.key();
    }

    /** The value of a well-typed numeric literal: a {@link BigDecimal}, a {@link Float} or a {@link Double}. */
    public static @Nullable Number number(@Nullable Value value) {
        return key(value) instanceof Number number ? number : null;
    }

    /** The primitive datatype that a supported one is derived from. */
    static IRI space(CoreDatatype type) {
        return type == CoreDatatype.XSD.DATETIMESTAMP
                ? XSD.DATETIME
                : Objects.requireNonNull(Datatype.SUPPORTED.get(type.getIri())).space();
    }

    /** The effective boolean value, or null if there is none. */
    static @Nullable Boolean truth(@Nullable Value value) {
        if (value == TRUE || value == FALSE) {
            return value == TRUE;
        }
        String text = text(value);
        if (text != null) {
            return !text.isEmpty();
        }
        if (!(type(value) instanceof CoreDatatype.XSD type
                && (type == CoreDatatype.XSD.BOOLEAN || type.isNumericDatatype()))) {
            return null;
        }
        Object key = key(value);
        return key instanceof BigDecimal exact
                ? exact.signum() != 0
                : key instanceof Number real ? Math.abs(real.doubleValue()) > 0 : Boolean.TRUE.equals(key);
    }
}
