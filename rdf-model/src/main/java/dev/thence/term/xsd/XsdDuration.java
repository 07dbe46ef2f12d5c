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
public record XsdDuration(BigInteger months, BigDecimal seconds) {
    private static final Pattern FORM = Pattern.compile(
            "(-)?P(?=.)(?:(\\d+)Y)?(?:(\\d+)M)?(?:(\\d+)D)?(?:T(?=.)(?:(\\d+)H)?(?:(\\d+)M)?(?:(\\d+(?:\\.\\d+)?)S)?)?");

    public XsdDuration {
        seconds = Decimals.trimmed(seconds);
    }

    static @Nullable XsdDuration parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        XsdDuration length = new XsdDuration(
                field(parts, 2, 12).add(field(parts, 3, 1)).toBigInteger(),
                field(parts, 4, 86_400)
                        .add(field(parts, 5, 3600))
                        .add(field(parts, 6, 60))
                        .add(field(parts, 7, 1)));
        return parts.group(1) == null ? length : length.negate();
    }

    private static BigDecimal field(Matcher parts, int group, int unit) {
        return Decimals.parse(requireNonNullElse(parts.group(group), "0")).multiply(BigDecimal.valueOf(unit));
    }

    public XsdDuration negate() {
        return new XsdDuration(months.negate(), seconds.negate());
    }

    public XsdDuration plus(XsdDuration other) {
        return new XsdDuration(months.add(other.months), seconds.add(other.seconds));
    }

    /** The canonical lexical form. Zero is the one value whose form depends on the datatype. */
    public String format(IRI datatype) {
        BigInteger[] years = months.abs().divideAndRemainder(BigInteger.valueOf(12));
        BigInteger whole = seconds.abs().toBigInteger();
        BigInteger[] days = whole.divideAndRemainder(BigInteger.valueOf(86_400));
        int inDay = days[1].intValue();
        BigDecimal inMinute = seconds.abs().subtract(new BigDecimal(whole)).add(BigDecimal.valueOf(inDay % 60));
        String date = part(new BigDecimal(years[0]), "Y")
                + part(new BigDecimal(years[1]), "M")
                + part(new BigDecimal(days[0]), "D");
        String time = part(BigDecimal.valueOf(inDay / 3600), "H")
                + part(BigDecimal.valueOf(inDay / 60 % 60), "M")
                + part(inMinute, "S");
        if (date.isEmpty() && time.isEmpty()) {
            return datatype.equals(XSD.YEARMONTHDURATION) ? "P0M" : "PT0S";
        }
        return (months.signum() < 0 || seconds.signum() < 0 ? "-P" : "P") + date + (time.isEmpty() ? "" : "T" + time);
    }

    private static String part(BigDecimal amount, String unit) {
        return amount.signum() == 0 ? "" : Decimals.trimmed(amount).toPlainString() + unit;
    }
}
