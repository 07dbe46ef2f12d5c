package dev.thence.sparql.expr;

import dev.thence.term.xsd.Datatype;
import dev.thence.term.xsd.TypedLiteral;
import dev.thence.term.xsd.XsdDateTime;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** XPath's constructor functions, such as {@code xsd:integer("7")}, for every supported datatype of XSD. */
final class Casts {
    private Casts() {}

    /** The datatype that a function's IRI casts to, if there is one. */
    static CoreDatatype.@Nullable XSD target(String iri) {
        if (!iri.startsWith(XSD.NAMESPACE)) {
            return null;
        }
        IRI datatype = Literals.VALUES.createIRI(iri);
        return Datatype.SUPPORTED.containsKey(datatype) && CoreDatatype.from(datatype) instanceof CoreDatatype.XSD type
                ? type
                : null;
    }

    static @Nullable Value cast(CoreDatatype.XSD target, @Nullable Value value) {
        if (value == null) {
            return null;
        }
        IRI space = Literals.space(target);
        Object key = Literals.key(value);
        if (space.equals(XSD.STRING)) {
            String text = value.isBNode() ? null : key == null ? value.stringValue() : asString(value, key);
            return text == null
                    ? null
                    : target == CoreDatatype.XSD.STRING ? Literals.string(text) : parse(target, text);
        }
        if (key == null) {
            return value.isIRI() && target == CoreDatatype.XSD.ANYURI ? parse(target, value.stringValue()) : null;
        }
        if (key instanceof String text) {
            IRI from = Literals.space(Literals.type(value));
            return from.equals(XSD.STRING) || from.equals(space) ? parse(target, text) : binary(target, from, text);
        }
        if (key instanceof XsdDateTime moment) {
            IRI from = Temporals.kind(value);
            boolean allowed = from.equals(space)
                    || (XsdDateTime.isKind(space)
                            && (from.equals(XSD.DATETIME) || (from.equals(XSD.DATE) && !space.equals(XSD.TIME))));
            return allowed ? checked(target, moment.truncate(space)) : null;
        }
        if (key instanceof XsdDuration span) {
            return space.equals(XSD.DURATION)
                    ? new ComputedLiteral(
                            target,
                            new XsdDuration(
                                    target == CoreDatatype.XSD.DAYTIMEDURATION ? BigInteger.ZERO : span.months(),
                                    target == CoreDatatype.XSD.YEARMONTHDURATION ? BigDecimal.ZERO : span.seconds()))
                    : null;
        }
        return number(
                target,
                value,
                key instanceof Boolean truth ? (truth ? BigDecimal.ONE : BigDecimal.ZERO) : (Number) key);
    }

    private static @Nullable Value number(CoreDatatype.XSD target, Value value, Number number) {
        if (target == CoreDatatype.XSD.BOOLEAN) {
            return Literals.boolOrError(Literals.truth(value));
        }
        if (target.isFloatingPointDatatype()) {
            boolean wide = target == CoreDatatype.XSD.DOUBLE;
            return Numbers.floating(Numbers.promoted(number, wide), wide);
        }
        BigDecimal exact = target.isDecimalDatatype() ? Numbers.toDecimal(number) : null;
        return exact == null
                ? null
                : checked(target, target == CoreDatatype.XSD.DECIMAL ? exact : exact.setScale(0, RoundingMode.DOWN));
    }

    /** Null if the value is outside the range of a derived datatype. */
    private static @Nullable Value checked(CoreDatatype.XSD target, Object key) {
        return Objects.requireNonNull(Datatype.SUPPORTED.get(target.getIri()))
                        .values()
                        .test(key)
                ? new ComputedLiteral(target, key)
                : null;
    }

    private static @Nullable Value parse(CoreDatatype.XSD target, String text) {
        Literal literal = TypedLiteral.of(
                target == CoreDatatype.XSD.NORMALIZEDSTRING ? text.replaceAll("[\t\n\r]", " ") : collapsed(text),
                target);
        Object key = Literals.key(literal);
        return key == null
                ? null
                : key instanceof String
                        ? literal
                        : key instanceof Boolean truth ? Literals.bool(truth) : new ComputedLiteral(target, key);
    }

    private static String collapsed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ') {
                return text.replaceAll("[ \t\n\r]+", " ").replaceAll("^ | $", "");
            }
        }
        return text;
    }

    private static @Nullable Value binary(CoreDatatype.XSD target, IRI from, String text) {
        if (from.equals(XSD.HEXBINARY) && target == CoreDatatype.XSD.BASE64BINARY) {
            return parse(
                    target, Base64.getEncoder().encodeToString(HexFormat.of().parseHex(text)));
        }
        return from.equals(XSD.BASE64BINARY) && target == CoreDatatype.XSD.HEXBINARY
                ? parse(
                        target,
                        HexFormat.of()
                                .withUpperCase()
                                .formatHex(Base64.getDecoder().decode(text)))
                : null;
    }

    /** XPath spells a value, and not the text it came from: doubles of everyday size have no exponent. */
    private static String asString(Value value, Object key) {
        if (key instanceof Number number) {
            double size = Math.abs(number.doubleValue());
            if (size == 0 && !(number instanceof BigDecimal)) {
                return Math.copySign(1, number.doubleValue()) < 0 ? "-0" : "0";
            }
            return Numbers.canonical(
                    size >= 1e-6 && size < 1e6 ? Objects.requireNonNull(Numbers.toDecimal(number)) : number);
        }
        return key instanceof XsdDateTime || key instanceof XsdDuration
                ? new ComputedLiteral((CoreDatatype.XSD) Literals.type(value), key).getLabel()
                : key.toString();
    }
}
