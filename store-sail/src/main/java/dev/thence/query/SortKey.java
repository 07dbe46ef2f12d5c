package dev.thence.query;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.TimeZone;
import javax.xml.datatype.DatatypeConstants;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/**
 * A term's place in the order of ORDER BY, MIN and MAX, worked out once. SPARQL leaves the order of unlike literals
 * open; this one is total: numbers, dates and times, booleans, strings, and then the rest by datatype.
 */
record SortKey(int rank, double number, @Nullable Value term) implements Comparable<SortKey> {
    private static final int NUMBER = 3;
    private static final int INSTANT = 4;
    private static final int BOOLEAN = 5;
    private static final int STRING = 6;
    private static final int OTHER = 7;

    static SortKey of(@Nullable Value term) {
        if (!(term instanceof Literal literal)) {
            return new SortKey(term == null ? 0 : term.isBNode() ? 1 : 2, 0, term);
        }
        CoreDatatype.XSD type = literal.getCoreDatatype().asXSDDatatypeOrNull();
        if (type == CoreDatatype.XSD.STRING || literal.getLanguage().isPresent()) {
            return new SortKey(STRING, 0, term);
        }
        try {
            if (type != null && type.isNumericDatatype()) {
                return new SortKey(NUMBER, literal.doubleValue() + 0.0, term);
            }
            if (type != null && type.isCalendarDatatype()) {
                return new SortKey(
                        INSTANT,
                        (double) literal.calendarValue()
                                .toGregorianCalendar(TimeZone.getTimeZone(zone(literal)), Locale.ROOT, null)
                                .getTimeInMillis(),
                        term);
            }
            return type == CoreDatatype.XSD.BOOLEAN
                    ? new SortKey(BOOLEAN, literal.booleanValue() ? 1 : 0, term)
                    : new SortKey(OTHER, 0, term);
        } catch (IllegalArgumentException illTyped) {
            return new SortKey(OTHER, 0, term);
        }
    }

    private static ZoneOffset zone(Literal date) {
        int minutes = date.calendarValue().getTimezone();
        return minutes == DatatypeConstants.FIELD_UNDEFINED ? ZoneOffset.UTC : ZoneOffset.ofTotalSeconds(minutes * 60);
    }

    @Override
    public int compareTo(SortKey other) {
        int order = rank != other.rank ? Integer.compare(rank, other.rank) : Double.compare(number, other.number);
        if (order != 0 || term == null || other.term == null || rank == BOOLEAN) {
            return order;
        }
        if (rank == NUMBER) {
            return Double.isFinite(number) ? exact().compareTo(other.exact()) : 0;
        }
        if (rank == INSTANT) {
            return fraction().compareTo(other.fraction());
        }
        if (rank == OTHER && term instanceof Literal a && other.term instanceof Literal b) {
            order = byCodePoint(a.getDatatype().stringValue(), b.getDatatype().stringValue());
        }
        order = order != 0 ? order : byCodePoint(term.stringValue(), other.term.stringValue());
        return order == 0 && term instanceof Literal a && other.term instanceof Literal b
                ? a.getLanguage().orElse("").compareToIgnoreCase(b.getLanguage().orElse(""))
                : order;
    }

    private BigDecimal exact() {
        try {
            return ((Literal) requireNonNull(term)).decimalValue();
        } catch (NumberFormatException notDecimal) {
            return BigDecimal.valueOf(number);
        }
    }

    private BigDecimal fraction() {
        return Objects.requireNonNullElse(
                ((Literal) requireNonNull(term)).calendarValue().getFractionalSecond(), BigDecimal.ZERO);
    }

    /** Java compares UTF-16 units, which puts the characters beyond U+FFFF too early. */
    static int byCodePoint(String a, String b) {
        int order = a.compareTo(b);
        if (Math.abs(order) < 1
                || a.codePointCount(0, a.length()) + b.codePointCount(0, b.length()) == a.length() + b.length()) {
            return order;
        }
        return Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());
    }
}
