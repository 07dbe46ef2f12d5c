package dev.thence.semantics;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/** What a literal denotes: a member of a primitive datatype's value space, by a key that is equal for identical values. */
record DataValue(IRI space, Object key) {
    /** Null if the lexical form is not one that the primitive datatype has. No white space is trimmed. */
    static @Nullable DataValue parse(IRI space, String text) {
        Object key = switch (space.getLocalName()) {
            case "string", "anyURI" -> text.chars().anyMatch(c -> c == 0 || c >= 0xFFFE) ? null : text;
            case "boolean" -> text.matches("true|false|1|0") ? text.matches("true|1") : null;
            case "decimal" -> DECIMAL.matcher(text).matches() ? new BigDecimal(text).stripTrailingZeros() : null;
            case "float" -> FLOATING.matcher(text).matches() ? Float.valueOf(text.replace("INF", "Infinity")) : null;
            case "double" -> FLOATING.matcher(text).matches() ? Double.valueOf(text.replace("INF", "Infinity")) : null;
            case "hexBinary" ->
                text.length() % 2 == 0 && text.chars().allMatch(HexFormat::isHexDigit)
                        ? text.toUpperCase(Locale.ROOT)
                        : null;
            case "base64Binary" -> base64(text);
            case "duration" -> duration(text);
            case "XMLLiteral" -> XmlValue.canonical(text);
            default -> moment(requireNonNull(MOMENTS.get(space.getLocalName())).matcher(text));
        };
        return key == null ? null : new DataValue(space, key);
    }

    /** A duration. Its two parts cannot be converted into each other. */
    record Span(BigInteger months, BigDecimal seconds) {}

    /** A date or time. The same instant in two zones is two values, which are equal but not identical. */
    record Moment(String fields, @Nullable String zone) {}

    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)");
    private static final Pattern FLOATING = Pattern.compile(DECIMAL + "([eE][+-]?\\d+)?|[+-]?INF|NaN");
    private static final Pattern DURATION = Pattern.compile(
            "(-)?P(?=.)(?:(\\d+)Y)?(?:(\\d+)M)?(?:(\\d+)D)?(?:T(?=.)(?:(\\d+)H)?(?:(\\d+)M)?(?:(\\d+(?:\\.\\d+)?)S)?)?");
    private static final String YEAR = "(-?(?:[1-9]\\d{3,}|0\\d{3}))";
    private static final String MONTH = "(0[1-9]|1[0-2])";
    private static final String DAY = "(0[1-9]|[12]\\d|3[01])";
    private static final String TIME = "((?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)";
    /** Each has five groups, empty where the type lacks the field: year, month, day, time, zone. */
    private static final Map<String, Pattern> MOMENTS = Map.of(
            "dateTime",
            zoned(YEAR + "-" + MONTH + "-" + DAY + "T" + TIME),
            "date",
            zoned(YEAR + "-" + MONTH + "-" + DAY + "()"),
            "time",
            zoned("()()()" + TIME),
            "gYear",
            zoned(YEAR + "()()()"),
            "gYearMonth",
            zoned(YEAR + "-" + MONTH + "()()"),
            "gMonth",
            zoned("()--" + MONTH + "()()"),
            "gMonthDay",
            zoned("()--" + MONTH + "-" + DAY + "()"),
            "gDay",
            zoned("()()---" + DAY + "()"));

    private static Pattern zoned(String fields) {
        return Pattern.compile(fields + "(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?");
    }

    private static @Nullable Moment moment(Matcher parts) {
        if (!parts.matches()) {
            return null;
        }
        // The calendar repeats every 400 years, so a year of any size can be judged by its place in the cycle.
        BigInteger year = new BigInteger(parts.group(1).isEmpty() ? "0" : parts.group(1));
        int inCycle = year.mod(BigInteger.valueOf(400)).intValue();
        YearMonth month = YearMonth.of(inCycle, parts.group(2).isEmpty() ? 1 : Integer.parseInt(parts.group(2)));
        int day = parts.group(3).isEmpty() ? 1 : Integer.parseInt(parts.group(3));
        if (!month.isValidDay(day)) {
            return null;
        }
        String time = parts.group(4).contains(".") ? parts.group(4).replaceFirst("\\.?0*$", "") : parts.group(4);
        LocalDate date = month.atDay(day)
                .plusDays(time.startsWith("24") && !parts.group(3).isEmpty() ? 1 : 0);
        String fields = year.add(BigInteger.valueOf(date.getYear() - (long) inCycle)) + "-" + date.getDayOfYear() + "T"
                + time.replaceFirst("^24", "00");
        return new Moment(fields, parts.group(5) == null ? null : parts.group(5).replaceFirst(".00:00", "Z"));
    }

    private static @Nullable Span duration(String text) {
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        BigDecimal sign = parts.group(1) == null ? BigDecimal.ONE : BigDecimal.ONE.negate();
        BiFunction<Integer, Integer, BigDecimal> field =
                (group, unit) -> new BigDecimal(Objects.requireNonNullElse(parts.group(group), "0"))
                        .multiply(BigDecimal.valueOf(unit))
                        .multiply(sign);
        return new Span(
                field.apply(2, 12).add(field.apply(3, 1)).toBigInteger(),
                field.apply(4, 86_400)
                        .add(field.apply(5, 3600))
                        .add(field.apply(6, 60))
                        .add(field.apply(7, 1))
                        .stripTrailingZeros());
    }

    private static @Nullable String base64(String text) {
        String packed = text.replace(" ", "");
        try {
            boolean spacedWell = !text.startsWith(" ") && !text.endsWith(" ") && !text.contains("  ");
            return spacedWell
                            && Base64.getEncoder()
                                    .encodeToString(Base64.getDecoder().decode(packed))
                                    .equals(packed)
                    ? packed
                    : null;
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }
}
