package dev.thence.term.inline;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.thence.term.Ids;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/** Reads the lexical form of a date or a dateTime, to find the {@link TimeForm} that spells it. */
final class TimeSpelling {
    /** A 0 stands for any digit. */
    private static final byte[] SHAPE = "0000-00-00T00:00:00".getBytes(US_ASCII);

    private static final int DATE_LENGTH = 10;

    private static final byte[][] ZONES =
            ValueForms.ZONES.stream().map(zone -> zone.getBytes(US_ASCII)).toArray(byte[][]::new);

    private TimeSpelling() {}

    /** The value id, or {@link Ids#NONE}. */
    static long id(CoreDatatype.XSD type, byte[] text, int from, int to) {
        boolean hasTime = type != CoreDatatype.XSD.DATE;
        int end = from + (hasTime ? SHAPE.length : DATE_LENGTH);
        if (end > to || !hasShape(text, from, end)) {
            return Ids.NONE;
        }
        int digits = 0;
        if (hasTime && end + 1 < to && text[end] == '.' && NumberSpelling.isDigit(text[end + 1])) {
            for (end++; end < to && NumberSpelling.isDigit(text[end]); end++) {
                digits++;
            }
        }
        int zone = zone(text, end, to);
        int year = number(text, from, 4);
        int month = number(text, from + 5, 2);
        int day = number(text, from + 8, 2);
        int second = hasTime ? secondOfDay(text, from + DATE_LENGTH + 1) : 0;
        boolean fits = zone >= (type == CoreDatatype.XSD.DATETIMESTAMP ? 1 : 0)
                && digits < ValueForms.TIME_FRACTIONS
                && second >= 0
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year));
        return fits
                ? ValueForms.time(type, digits, zone)
                        .id(LocalDate.of(year, month, day).toEpochDay(), second, number(text, end - digits, digits))
                : Ids.NONE;
    }

    private static boolean hasShape(byte[] text, int from, int to) {
        for (int at = from; at < to; at++) {
            if (SHAPE[at - from] == '0' ? !NumberSpelling.isDigit(text[at]) : text[at] != SHAPE[at - from]) {
                return false;
            }
        }
        return true;
    }

    /** The zone's place among those that have forms, or -1. */
    private static int zone(byte[] text, int from, int to) {
        for (int zone = 0; zone < ZONES.length; zone++) {
            if (Arrays.equals(text, from, to, ZONES[zone], 0, ZONES[zone].length)) {
                return zone;
            }
        }
        return -1;
    }

    /** It is -1 for a time that no clock shows, as for {@code 24:00:00}. */
    private static int secondOfDay(byte[] text, int from) {
        int hour = number(text, from, 2);
        int minute = number(text, from + 3, 2);
        int second = number(text, from + 6, 2);
        return hour < 24 && minute < 60 && second < 60 ? (hour * 60 + minute) * 60 + second : -1;
    }

    private static int number(byte[] text, int from, int digits) {
        int number = 0;
        for (int at = from; at < from + digits; at++) {
            number = 10 * number + text[at] - '0';
        }
        return number;
    }
}
