package dev.thence.term.xsd;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** A duration. Its two parts cannot be converted into each other, as months differ in length. */
public record Span(BigInteger months, BigDecimal seconds) {
    private static final Pattern FORM = Pattern.compile(
            "(-)?P(?=.)(?:(\\d+)Y)?(?:(\\d+)M)?(?:(\\d+)D)?(?:T(?=.)(?:(\\d+)H)?(?:(\\d+)M)?(?:(\\d+(?:\\.\\d+)?)S)?)?");

    public Span {
        seconds = seconds.stripTrailingZeros();
    }

    static @Nullable Span parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        Span length = new Span(
                field(parts, 2, 12).add(field(parts, 3, 1)).toBigInteger(),
                field(parts, 4, 86_400)
                        .add(field(parts, 5, 3600))
                        .add(field(parts, 6, 60))
                        .add(field(parts, 7, 1)));
        return parts.group(1) == null ? length : length.negate();
    }

    private static BigDecimal field(Matcher parts, int group, int unit) {
        return new BigDecimal(requireNonNullElse(parts.group(group), "0")).multiply(BigDecimal.valueOf(unit));
    }

    public Span negate() {
        return new Span(months.negate(), seconds.negate());
    }

    public Span plus(Span other) {
        return new Span(months.add(other.months), seconds.add(other.seconds));
    }

    /** The canonical lexical form. Zero is the one value whose form depends on the datatype. */
    public String format(IRI datatype) {
        BigDecimal[] years = new BigDecimal(months.abs()).divideAndRemainder(BigDecimal.valueOf(12));
        BigDecimal[] days = seconds.abs().divideAndRemainder(BigDecimal.valueOf(86_400));
        BigDecimal[] hours = days[1].divideAndRemainder(BigDecimal.valueOf(3600));
        BigDecimal[] minutes = hours[1].divideAndRemainder(BigDecimal.valueOf(60));
        String date = part(years[0], "Y") + part(years[1], "M") + part(days[0], "D");
        String time = part(hours[0], "H") + part(minutes[0], "M") + part(minutes[1], "S");
        if (date.isEmpty() && time.isEmpty()) {
            return datatype.equals(XSD.YEARMONTHDURATION) ? "P0M" : "PT0S";
        }
        return (months.signum() < 0 || seconds.signum() < 0 ? "-P" : "P") + date + (time.isEmpty() ? "" : "T" + time);
    }

    private static String part(BigDecimal amount, String unit) {
        return amount.signum() == 0 ? "" : amount.stripTrailingZeros().toPlainString() + unit;
    }
}
