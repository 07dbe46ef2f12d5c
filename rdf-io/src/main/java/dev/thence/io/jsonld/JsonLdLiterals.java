package dev.thence.io.jsonld;

import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The lexical forms that JSON-LD gives to JSON's own values. A number keeps every digit that a double holds. */
final class JsonLdLiterals {
    private static final int LONGEST_INTEGER = 21;

    private JsonLdLiterals() {}

    static boolean isInteger(BigDecimal number) {
        return number.signum() == 0
                || (number.stripTrailingZeros().scale() <= 0
                        && number.precision() - (long) number.scale() <= LONGEST_INTEGER);
    }

    /** The fewest digits that read as the same double. */
    private static BigDecimal shortest(BigDecimal number) {
        double real = number.doubleValue();
        for (int digits = 1; digits < 17 && Double.isFinite(real); digits++) {
            BigDecimal rounded = new BigDecimal(real).round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (rounded.doubleValue() == real) {
                return rounded.stripTrailingZeros();
            }
        }
        return (Double.isFinite(real)
                        ? new BigDecimal(real).round(new MathContext(17, RoundingMode.HALF_EVEN))
                        : number)
                .stripTrailingZeros();
    }

    private static String scientific(BigDecimal number, String noFraction, String exponentMark) {
        String digits = number.unscaledValue().abs().toString();
        return (number.signum() < 0 ? "-" : "")
                + digits.charAt(0)
                + (digits.length() > 1 ? "." + digits.substring(1) : noFraction)
                + exponentMark
                + (digits.length() - 1L - number.scale());
    }

    static String asDouble(BigDecimal number) {
        return scientific(shortest(number), ".0", "E");
    }

    /** The canonical JSON of RFC 8785, for an {@code rdf:JSON} literal. Strings are unmasked. */
    static String canonical(JsonValue value) {
        if (value instanceof JsonObject object) {
            Map<String, String> sorted = new TreeMap<>();
            object.forEach((key, member) -> sorted.put(JsonLdExpansion.unmask(key), canonical(member)));
            return sorted.entrySet().stream()
                    .map(entry -> quoted(entry.getKey()) + ":" + entry.getValue())
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value instanceof JsonArray array) {
            return array.stream().map(JsonLdLiterals::canonical).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof JsonNumber json) {
            BigDecimal written = json.bigDecimalValue();
            // An identifier of 64 bits would lose digits as a double.
            BigDecimal number = written.scale() == 0 && isInteger(written) ? written : shortest(written);
            long exponent = number.precision() - 1L - number.scale();
            return exponent >= -6 && exponent < LONGEST_INTEGER
                    ? number.toPlainString()
                    : scientific(number, "", exponent < 0 ? "e" : "e+");
        }
        return value instanceof JsonString text ? quoted(JsonLdExpansion.unmask(text.getString())) : value.toString();
    }

    private static String quoted(String text) {
        return JsonTrees.JSON.createValue(text).toString();
    }
}
