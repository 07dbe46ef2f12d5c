package dev.thence.term.inline;

import java.math.BigDecimal;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/**
 * Numbers with a given count of digits after the point, and a given exponent or none. The payload is their digits,
 * without the point. So a float or a double keeps its decimal digits here, and is rounded to binary only when it is used.
 */
final class NumberForm extends ValueForm {
    private final int fractionDigits;

    /** The exponent as it is spelled, such as {@code E-5}. It may be empty. */
    private final String suffix;

    NumberForm(CoreDatatype.XSD datatype, int fractionDigits, int exponent, String suffix, long first, int bits) {
        super(kindOf(datatype), datatype, fractionDigits - exponent, first, bits);
        this.fractionDigits = fractionDigits;
        this.suffix = suffix;
    }

    private static Kind kindOf(CoreDatatype.XSD datatype) {
        return switch (datatype) {
            case DECIMAL -> Kind.DECIMAL;
            case FLOAT -> Kind.FLOAT;
            case DOUBLE -> Kind.DOUBLE;
            default -> Kind.INTEGER;
        };
    }

    @Override
    public String label(long id) {
        long payload = id - zero;
        if (fractionDigits == 0) {
            return suffix.isEmpty() ? Long.toString(payload) : payload + suffix;
        }
        char[] text = new char[Math.max(fractionDigits, 18) + 3];
        int at = text.length;
        long rest = Math.abs(payload);
        for (int digit = 0; rest > 0 || digit <= fractionDigits; digit++, rest /= 10) {
            if (digit == fractionDigits) {
                text[--at] = '.';
            }
            text[--at] = (char) ('0' + rest % 10);
        }
        if (payload < 0) {
            text[--at] = '-';
        }
        return new String(text, at, text.length - at).concat(suffix);
    }

    @Override
    public Object key(long id) {
        if (kind == Kind.DOUBLE) {
            return toDouble(id);
        }
        if (kind == Kind.FLOAT) {
            return ScaledNumbers.toFloat(id - zero, scale);
        }
        return BigDecimal.valueOf(id - zero, scale);
    }

    @Override
    public double toDouble(long id) {
        return kind == Kind.FLOAT ? ScaledNumbers.toFloat(id - zero, scale) : ScaledNumbers.toDouble(id - zero, scale);
    }
}
