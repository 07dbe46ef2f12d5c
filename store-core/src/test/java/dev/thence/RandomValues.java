package dev.thence;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Numbers and times in all the spellings that data has: the usual, the odd, and those at each edge of what fits in an id. */
public final class RandomValues {
    private static final List<String> INTEGER_TYPES = List.of("""
            integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger \
            unsignedLong unsignedInt unsignedShort unsignedByte""".split(" "));

    private final Random random;

    public RandomValues(Random random) {
        this.random = random;
    }

    private String pick(String... options) {
        return options[random.nextInt(options.length)];
    }

    private static Literal typed(String label, String type) {
        return SimpleValueFactory.getInstance().createLiteral(label, Values.iri(XSD.NAMESPACE + type));
    }

    /** It may be ill-typed, by being outside its type's range. */
    public Literal integer() {
        return typed(
                plain(0), random.nextBoolean() ? "integer" : INTEGER_TYPES.get(random.nextInt(INTEGER_TYPES.size())));
    }

    public Literal decimal() {
        return typed(plain(random.nextInt(4) > 0 ? random.nextInt(4) : random.nextInt(26)), "decimal");
    }

    public Literal real(String type) {
        return typed(
                switch (random.nextInt(8)) {
                    case 0 -> Double.toString(random.nextGaussian() * 100);
                    case 1 -> plain(random.nextInt(16)) + pick("E", "e") + exponent();
                    case 2 -> plain(random.nextInt(3)) + pick("E0", "e1", "E-1", "e+00", "e-02");
                    case 3 -> plain(random.nextInt(26));
                    default -> plain(random.nextInt(4));
                },
                type);
    }

    private String exponent() {
        int exponent = random.nextInt(-18, 18);
        return String.format(Locale.ROOT, pick("%d", "%d", "%+03d", "%+d", "%02d"), exponent);
    }

    /** Of any numeric type. A few are not finite. */
    public Literal number() {
        return switch (random.nextInt(7)) {
            case 0, 1 -> integer();
            case 2, 3 -> decimal();
            case 4 -> real("float");
            default -> random.nextInt(40) == 0 ? typed(pick("NaN", "INF", "-INF"), "double") : real("double");
        };
    }

    private String plain(int places) {
        long digits = switch (random.nextInt(12)) {
            case 0 ->
                (1L << Integer.parseInt(pick("7", "8", "15", "16", "31", "32", "47", "50", "53", "57")))
                        + random.nextInt(-2, 2);
            case 1 -> random.nextLong() >>> (1 + random.nextInt(63));
            default -> random.nextInt(40 * (int) Math.pow(10, Math.min(places, 3)));
        };
        String text = BigDecimal.valueOf(random.nextInt(3) == 0 ? -digits : digits, places)
                .toPlainString();
        return random.nextInt(40) > 0 || text.startsWith("-") ? text : pick("+", "0", "00") + text;
    }

    /** A dateTime, mostly within a few days of the start of 2024. */
    public Literal dateTime(boolean zoned) {
        LocalDateTime time = random.nextInt(15) > 0
                ? LocalDateTime.of(2024, 1, 1, 0, 0).plusSeconds(900L * random.nextInt(-300, 300) + random.nextInt(3))
                : LocalDateTime.of(
                                Integer.parseInt(pick(
                                        "1", "1524", "1791", "1827", "1969", "2112", "2148", "2415", "6429", "9998")),
                                1,
                                1,
                                0,
                                0)
                        .plusSeconds(random.nextInt(31_000_000));
        int digits = Integer.parseInt(pick("0", "0", "3", "3", "6", "1", "2", "4", "5", "7", "9"));
        String fraction =
                random.nextBoolean() ? "000000000" : Integer.toString(random.nextInt(100_000_000, 1_000_000_000));
        return typed(
                DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)
                        + (digits == 0 ? "" : "." + fraction.substring(0, digits))
                        + (zoned ? zone() : ""),
                "dateTime");
    }

    public Literal date(boolean zoned) {
        return typed(dateTime(false).getLabel().substring(0, 10) + (zoned ? zone() : ""), "date");
    }

    private String zone() {
        return pick("Z", "Z", "Z", "+00:00", "+01:00", "-05:00", "+05:30", "+14:00", "-12:00", "+00:17", "-00:00");
    }
}
