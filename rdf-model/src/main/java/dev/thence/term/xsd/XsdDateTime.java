package dev.thence.term.xsd;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time, of any of XSD's eight kinds. The same instant in two zones is two values, which are equal but not
 * identical. Fields that a kind lacks are those of the start of 1972, a leap year.
 *
 * @param instant the seconds from the start of 1970 in UTC, taking a value with no zone to be in UTC
 * @param zone the minutes by which the local time is ahead of UTC
 */
public record XsdDateTime(BigDecimal instant, @Nullable Integer zone) {
    private static final BigInteger BASE_YEAR = BigInteger.valueOf(1972);
    // The calendar repeats every 400 years, so a year of any size can be handled by its place in the cycle.
    private static final BigInteger CYCLE_YEARS = BigInteger.valueOf(400);
    private static final BigInteger CYCLE_SECONDS = BigInteger.valueOf(146_097L * 86_400);
    private static final BigDecimal WIDEST_ZONE = BigDecimal.valueOf(14 * 3600);

    private static final String YEAR = "(-?(?:[1-9]\\d{3,}|0\\d{3}))";
    private static final String MONTH = "(0[1-9]|1[0-2])";
    private static final String DAY = "(0[1-9]|[12]\\d|3[01])";
    private static final String TIME = "((?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)";

    /** Each has five groups, empty where the type lacks the field: year, month, day, time, zone. */
    private static final Map<IRI, Pattern> FORMS = Map.of(
            XSD.DATETIME, zoned(YEAR + "-" + MONTH + "-" + DAY + "T" + TIME),
            XSD.DATE, zoned(YEAR + "-" + MONTH + "-" + DAY + "()"),
            XSD.TIME, zoned("()()()" + TIME),
            XSD.GYEAR, zoned(YEAR + "()()()"),
            XSD.GYEARMONTH, zoned(YEAR + "-" + MONTH + "()()"),
            XSD.GMONTH, zoned("()--" + MONTH + "()()"),
            XSD.GMONTHDAY, zoned("()--" + MONTH + "-" + DAY + "()"),
            XSD.GDAY, zoned("()()---" + DAY + "()"));

    /** The fields as the local calendar and clock show them. */
    public record Fields(BigInteger year, int month, int day, int hour, int minute, BigDecimal second) {}

    public XsdDateTime {
        instant = instant.scale() > 0 ? Decimals.trimmed(instant) : instant;
        instant = instant.scale() < 0 ? instant.setScale(0) : instant;
    }

    private static Pattern zoned(String fields) {
        return Pattern.compile(fields + "(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?");
    }

    static @Nullable XsdDateTime parse(IRI kind, String text) {
        XsdDateTime usual = kind.equals(XSD.DATETIME) ? inWholeSeconds(text) : null;
        if (usual != null) {
            return usual;
        }
        Matcher parts = requireNonNull(FORMS.get(kind)).matcher(text);
        if (!parts.matches()) {
            return null;
        }
        BigInteger year = parts.group(1).isEmpty()
                ? BASE_YEAR
                : Decimals.parse(parts.group(1)).toBigInteger();
        int month = parts.group(2).isEmpty() ? 1 : Integer.parseInt(parts.group(2));
        int day = parts.group(3).isEmpty() ? 1 : Integer.parseInt(parts.group(3));
        if (day > 28 && day > lastDay(year, month)) {
            return null;
        }
        String time = parts.group(4).isEmpty() ? "00:00:00" : parts.group(4);
        int hour = Integer.parseInt(time, 0, 2, 10) % (parts.group(3).isEmpty() ? 24 : 25);
        return of(
                new Fields(year, month, day, hour, Integer.parseInt(time, 3, 5, 10), Decimals.parse(time.substring(6))),
                parts.group(5) == null ? null : zoneMinutes(parts.group(5)));
    }

    /**
     * A fast path for the commonest form, with no zone or with Z. It returns null for any other form, which may still
     * be valid.
     */
    private static @Nullable XsdDateTime inWholeSeconds(String text) {
        String form = "0000-00-00T00:00:00Z";
        if (text.length() != form.length() && text.length() != form.length() - 1) {
            return null;
        }
        long digits = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (form.charAt(i) == '0' ? c < '0' || c > '9' : c != form.charAt(i)) {
                return null;
            }
            digits = form.charAt(i) == '0' ? 10 * digits + c - '0' : digits;
        }
        int time = (int) (digits % 1_000_000);
        int date = (int) (digits / 1_000_000);
        try {
            long seconds = LocalDateTime.of(
                            date / 10_000, date / 100 % 100, date % 100, time / 10_000, time / 100 % 100, time % 100)
                    .toEpochSecond(ZoneOffset.UTC);
            return new XsdDateTime(
                    BigDecimal.valueOf(seconds), text.length() == form.length() ? Integer.valueOf(0) : null);
        } catch (DateTimeException outOfRange) {
            return null;
        }
    }

    private static int zoneMinutes(String zone) {
        return zone.equals("Z")
                ? 0
                : (zone.startsWith("-") ? -1 : 1)
                        * (60 * Integer.parseInt(zone, 1, 3, 10) + Integer.parseInt(zone, 4, 6, 10));
    }

    private static int lastDay(BigInteger year, int month) {
        return YearMonth.of(year.mod(CYCLE_YEARS).intValue(), month).lengthOfMonth();
    }

    public static XsdDateTime of(Fields local, @Nullable Integer zone) {
        BigInteger inCycle = local.year.mod(CYCLE_YEARS);
        long seconds = LocalDate.of(inCycle.intValue(), local.month, local.day).toEpochDay() * 86_400
                + local.hour * 3600L
                + (local.minute - (zone == null ? 0 : zone)) * 60L;
        BigInteger whole = local.year
                .subtract(inCycle)
                .divide(CYCLE_YEARS)
                .multiply(CYCLE_SECONDS)
                .add(BigInteger.valueOf(seconds));
        // A BigDecimal made from a BigInteger keeps it, which would treble the size of each cached date.
        BigDecimal start =
                whole.bitLength() < Long.SIZE ? BigDecimal.valueOf(whole.longValue()) : new BigDecimal(whole);
        return new XsdDateTime(start.add(local.second), zone);
    }

    public Fields fields() {
        BigDecimal local = zone == null ? instant : instant.add(BigDecimal.valueOf(zone * 60L));
        BigDecimal whole = local.setScale(0, RoundingMode.FLOOR);
        boolean near = whole.precision() < 16;
        BigInteger cycles = near ? BigInteger.ZERO : whole.toBigInteger().divide(CYCLE_SECONDS);
        LocalDateTime time = LocalDateTime.ofEpochSecond(
                near
                        ? whole.longValue()
                        : whole.toBigInteger().remainder(CYCLE_SECONDS).longValue(),
                0,
                ZoneOffset.UTC);
        return new Fields(
                cycles.multiply(CYCLE_YEARS).add(BigInteger.valueOf(time.getYear())),
                time.getMonthValue(),
                time.getDayOfMonth(),
                time.getHour(),
                time.getMinute(),
                local.subtract(whole).add(BigDecimal.valueOf(time.getSecond())));
    }

    /** Adds the months, keeping the day within its month, and then the seconds. */
    public XsdDateTime plus(XsdDuration span) {
        XsdDateTime start = this;
        if (span.months().signum() != 0) {
            Fields now = fields();
            BigInteger twelve = BigInteger.valueOf(12);
            BigInteger months = span.months().add(BigInteger.valueOf(now.month - 1L));
            BigInteger month = months.mod(twelve);
            BigInteger year = now.year.add(months.subtract(month).divide(twelve));
            int day = Math.min(now.day, lastDay(year, month.intValue() + 1));
            start = of(new Fields(year, month.intValue() + 1, day, now.hour, now.minute, now.second), zone);
        }
        return new XsdDateTime(start.instant.add(span.seconds()), zone);
    }

    /** Keeps the fields that a kind has. */
    public XsdDateTime truncate(IRI kind) {
        Fields all = fields();
        boolean time = hasTime(kind);
        return of(
                new Fields(
                        hasYear(kind) ? all.year : BASE_YEAR,
                        hasMonth(kind) ? all.month : 1,
                        hasDay(kind) ? all.day : 1,
                        time ? all.hour : 0,
                        time ? all.minute : 0,
                        time ? all.second : BigDecimal.ZERO),
                zone);
    }

    /** Whether the order of two values is certain. It is not if just one has a zone, and they are within 14 hours. */
    public boolean isComparableTo(XsdDateTime other) {
        return (zone == null) == (other.zone == null)
                || instant.subtract(other.instant).abs().compareTo(WIDEST_ZONE) > 0;
    }

    public static boolean isKind(IRI datatype) {
        return FORMS.containsKey(datatype);
    }

    public static boolean hasYear(IRI kind) {
        return isWholeDate(kind) || kind.equals(XSD.GYEAR) || kind.equals(XSD.GYEARMONTH);
    }

    public static boolean hasMonth(IRI kind) {
        return isWholeDate(kind)
                || kind.equals(XSD.GYEARMONTH)
                || kind.equals(XSD.GMONTH)
                || kind.equals(XSD.GMONTHDAY);
    }

    public static boolean hasDay(IRI kind) {
        return isWholeDate(kind) || kind.equals(XSD.GMONTHDAY) || kind.equals(XSD.GDAY);
    }

    public static boolean hasTime(IRI kind) {
        return kind.equals(XSD.DATETIME) || kind.equals(XSD.TIME);
    }

    public static boolean isWholeDate(IRI kind) {
        return kind.equals(XSD.DATETIME) || kind.equals(XSD.DATE);
    }

    /** The canonical lexical form, as a value of a kind. */
    public String format(IRI kind) {
        Fields all = fields();
        StringBuilder out = new StringBuilder();
        if (!kind.equals(XSD.TIME)) {
            out.append(hasYear(kind) ? (all.year.signum() < 0 ? "-" : "") + padded(all.year.abs(), 4) : "-");
            out.append(hasMonth(kind) ? "-" + padded(all.month, 2) : hasDay(kind) ? "-" : "");
            out.append(hasDay(kind) ? "-" + padded(all.day, 2) : "");
        }
        if (hasTime(kind)) {
            out.append(kind.equals(XSD.TIME) ? "" : "T")
                    .append(padded(all.hour, 2))
                    .append(':')
                    .append(padded(all.minute, 2));
            out.append(all.second.compareTo(BigDecimal.TEN) < 0 ? ":0" : ":")
                    .append(Decimals.trimmed(all.second).toPlainString());
        }
        if (zone != null) {
            out.append(
                    zone == 0
                            ? "Z"
                            : (zone < 0 ? "-" : "+") + padded(Math.abs(zone) / 60, 2) + ":"
                                    + padded(Math.abs(zone) % 60, 2));
        }
        return out.toString();
    }

    private static String padded(Number number, int digits) {
        String text = number.toString();
        return "0".repeat(Math.max(0, digits - text.length())) + text;
    }
}
