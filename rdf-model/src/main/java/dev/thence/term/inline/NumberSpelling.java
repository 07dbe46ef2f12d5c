package dev.thence.term.inline;

import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/** Reads the lexical form of a number, to find the {@link NumberForm} that spells it. */
final class NumberSpelling {
    /** More digits than this fit in no form. One more still fits in a long. */
    private static final long TOO_LONG = 200_000_000_000_000_000L;

    private NumberSpelling() {}

    /** The value id, or {@link Ids#NONE}. The text is not empty. */
    static long id(CoreDatatype.XSD type, byte[] text, int from, int to) {
        boolean negative = text[from] == '-';
        int start = negative ? from + 1 : from;
        int point = -1;
        long digits = 0;
        int at = start;
        for (; at < to && digits < TOO_LONG; at++) {
            if (isDigit(text[at])) {
                digits = 10 * digits + (text[at] - '0');
            } else if (text[at] == '.' && point < 0) {
                point = at;
            } else {
                break;
            }
        }
        int whole = (point < 0 ? at : point) - start;
        int fraction = point < 0 ? 0 : at - point - 1;
        boolean odd = whole == 0
                || (whole > 1 && text[start] == '0')
                || (point >= 0 && fraction == 0)
                || (negative && digits == 0);
        long payload = negative ? -digits : digits;
        if (odd || fraction >= ValueForms.FRACTIONS) {
            return Ids.NONE;
        }
        if (type == CoreDatatype.XSD.DOUBLE || type == CoreDatatype.XSD.FLOAT) {
            ValueForm form = at == to ? ValueForms.plain(type, fraction) : scientific(type, fraction, text, at, to);
            return form == null ? Ids.NONE : form.id(payload);
        }
        return at == to && (type == CoreDatatype.XSD.DECIMAL || (point < 0 && isInRange(type, payload)))
                ? ValueForms.plain(type, fraction).id(payload)
                : Ids.NONE;
    }

    static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isInRange(CoreDatatype.XSD type, long number) {
        return switch (type) {
            case INT -> number == (int) number;
            case SHORT -> number == (short) number;
            case BYTE -> number == (byte) number;
            case NON_NEGATIVE_INTEGER, UNSIGNED_LONG -> number >= 0;
            case POSITIVE_INTEGER -> number > 0;
            case NON_POSITIVE_INTEGER -> number <= 0;
            case NEGATIVE_INTEGER -> number < 0;
            case UNSIGNED_INT -> number >>> Integer.SIZE == 0;
            case UNSIGNED_SHORT -> number >>> Short.SIZE == 0;
            case UNSIGNED_BYTE -> number >>> Byte.SIZE == 0;
            default -> true;
        };
    }

    /** The form whose exponent is spelled as the rest of the text is, if there is one. */
    private static @Nullable ValueForm scientific(CoreDatatype.XSD type, int fraction, byte[] text, int from, int to) {
        if ((text[from] != 'E' && text[from] != 'e') || to - from < 2 || fraction >= ValueForms.SCIENTIFIC_FRACTIONS) {
            return null;
        }
        byte sign = text[from + 1];
        int start = sign == '-' || sign == '+' ? from + 2 : from + 1;
        int length = to - start;
        if (length < 1 || length > 2 || !isDigit(text[start]) || !isDigit(text[to - 1])) {
            return null;
        }
        int size = (length == 2 ? 10 * (text[start] - '0') : 0) + text[to - 1] - '0';
        int exponent = sign == '-' ? -size : size;
        boolean shortest = sign != '+' && length == (size < 10 ? 1 : 2);
        boolean padded = length == 2 && start == from + 2;
        if ((!shortest && !padded)
                || (sign == '-' && size == 0)
                || exponent < ValueForms.LEAST_EXPONENT
                || exponent >= ValueForms.LEAST_EXPONENT + ValueForms.EXPONENTS) {
            return null;
        }
        int style = (text[from] == 'e' ? ValueForms.SMALL_E : 0) | (shortest ? 0 : ValueForms.PADDED);
        return ValueForms.scientific(type, fraction, exponent, style);
    }
}
