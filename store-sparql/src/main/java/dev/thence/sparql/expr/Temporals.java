package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.term.xsd.XsdDateTime;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** XPath's operators and functions on dates, times and durations. */
final class Temporals {
    private Temporals() {}

    static @Nullable Value arithmetic(Builtin operator, Value left, Object a, Value right, Object b) {
        boolean additive = operator == Builtin.ADD || operator == Builtin.SUBTRACT;
        if (a instanceof XsdDateTime moment && b instanceof XsdDuration span && additive) {
            return shift(left, moment, operator == Builtin.ADD ? span : span.negate());
        }
        if (a instanceof XsdDateTime x && b instanceof XsdDateTime y && operator == Builtin.SUBTRACT) {
            IRI kind = kind(left);
            // The time between a moment with a zone and one without is not known.
            return kind.equals(kind(right)) && isCalculable(kind) && (x.zone() == null) == (y.zone() == null)
                    ? new ComputedLiteral(
                            CoreDatatype.XSD.DAYTIMEDURATION,
                            new XsdDuration(BigInteger.ZERO, x.instant().subtract(y.instant())))
                    : null;
        }
        if (a instanceof XsdDuration x && b instanceof XsdDuration y) {
            CoreDatatype type =
                    Literals.type(left) == Literals.type(right) ? Literals.type(left) : CoreDatatype.XSD.DURATION;
            return additive
                    ? duration(type, x.plus(operator == Builtin.ADD ? y : y.negate()))
                    : operator == Builtin.DIVIDE ? ratio(x, y) : null;
        }
        if (a instanceof XsdDuration span && b instanceof Number factor && !additive) {
            return scale(Literals.type(left), span, factor, operator == Builtin.DIVIDE);
        }
        boolean commutes = b instanceof XsdDuration
                ? a instanceof Number && operator == Builtin.MULTIPLY
                : a instanceof XsdDuration && b instanceof XsdDateTime && operator == Builtin.ADD;
        return commutes ? Operators.arithmetic(operator, /* left= */ right, /* right= */ left) : null;
    }

    /** A date or a time of any kind as the dateTime at which it starts. Any other value stays as it is. */
    static @Nullable Value asDateTime(@Nullable Value value) {
        return Literals.key(value) instanceof XsdDateTime moment
                ? new ComputedLiteral(CoreDatatype.XSD.DATETIME, moment)
                : value;
    }

    static IRI kind(Value moment) {
        return Literals.space(Literals.type(moment));
    }

    private static boolean isCalculable(IRI kind) {
        return XsdDateTime.isWholeDate(kind) || kind.equals(XSD.TIME);
    }

    private static @Nullable Value shift(Value start, XsdDateTime moment, XsdDuration span) {
        IRI kind = kind(start);
        if (!isCalculable(kind) || (kind.equals(XSD.TIME) && span.months().signum() != 0)) {
            return null;
        }
        XsdDateTime end = moment.plus(span);
        return new ComputedLiteral(
                (CoreDatatype.XSD) CoreDatatype.from(kind), kind.equals(XSD.DATETIME) ? end : end.truncate(kind));
    }

    /** Null if the months and the seconds point in opposite directions, which no duration can say. */
    static @Nullable Value duration(CoreDatatype type, XsdDuration span) {
        return span.months().signum() * span.seconds().signum() < 0
                ? null
                : new ComputedLiteral((CoreDatatype.XSD) type, span);
    }

    private static @Nullable Value ratio(XsdDuration x, XsdDuration y) {
        BigDecimal ratio = x.months().signum() == 0 && y.months().signum() == 0
                ? Numbers.divide(x.seconds(), y.seconds())
                : x.seconds().signum() == 0 && y.seconds().signum() == 0
                        ? Numbers.divide(new BigDecimal(x.months()), new BigDecimal(y.months()))
                        : null;
        return ratio == null ? null : Literals.decimal(ratio);
    }

    private static @Nullable Value scale(CoreDatatype type, XsdDuration span, Number number, boolean divides) {
        BigDecimal factor = Numbers.toDecimal(number);
        if (factor == null) {
            return divides && !Double.isNaN(number.doubleValue())
                    ? duration(type, new XsdDuration(BigInteger.ZERO, BigDecimal.ZERO))
                    : null;
        }
        BigDecimal months = divides
                ? Numbers.divide(new BigDecimal(span.months()), factor)
                : factor.multiply(new BigDecimal(span.months()));
        BigDecimal seconds = divides ? Numbers.divide(span.seconds(), factor) : factor.multiply(span.seconds());
        return months == null || seconds == null
                ? null
                : duration(type, new XsdDuration(Numbers.round(months).toBigInteger(), seconds));
    }

    /** Durations are ordered unless that would depend on the length of a month. */
    static Comparison compare(XsdDuration x, XsdDuration y) {
        int months = x.months().compareTo(y.months());
        int seconds = x.seconds().compareTo(y.seconds());
        return months * seconds < 0 ? Comparison.ERROR : Comparison.of(months + seconds);
    }

    /** YEAR, MONTH, DAY, HOURS, MINUTES or SECONDS, of any kind of date or time that has the field. */
    static @Nullable Value field(Builtin field, @Nullable Value value) {
        if (value == null || !(Literals.key(value) instanceof XsdDateTime moment)) {
            return null;
        }
        IRI kind = kind(value);
        XsdDateTime.Fields fields = moment.fields();
        return switch (field) {
            case YEAR -> XsdDateTime.hasYear(kind) ? Literals.integer(new BigDecimal(fields.year())) : null;
            case MONTH -> XsdDateTime.hasMonth(kind) ? Literals.integer(fields.month()) : null;
            case DAY -> XsdDateTime.hasDay(kind) ? Literals.integer(fields.day()) : null;
            case HOURS -> isCalculable(kind) ? Literals.integer(fields.hour()) : null;
            case MINUTES -> isCalculable(kind) ? Literals.integer(fields.minute()) : null;
            default -> isCalculable(kind) ? Literals.decimal(fields.second()) : null;
        };
    }

    static @Nullable Value timezone(@Nullable Value value) {
        return Literals.key(value) instanceof XsdDateTime moment && moment.zone() != null
                ? new ComputedLiteral(
                        CoreDatatype.XSD.DAYTIMEDURATION,
                        new XsdDuration(BigInteger.ZERO, BigDecimal.valueOf(60L * moment.zone())))
                : null;
    }

    static @Nullable Value zoneText(@Nullable Value value) {
        if (value == null || !(Literals.key(value) instanceof XsdDateTime moment)) {
            return null;
        }
        String label = value.stringValue();
        return Literals.string(
                moment.zone() == null
                        ? ""
                        : label.endsWith("Z") ? "Z" : label.substring(label.length() - "+00:00".length()));
    }

    static Value dateTime(Instant instant) {
        return new ComputedLiteral(
                CoreDatatype.XSD.DATETIME, new XsdDateTime(BigDecimal.valueOf(instant.toEpochMilli(), 3), 0));
    }
}
