package dev.thence.term.xsd;

import com.google.common.base.CharMatcher;
import dev.thence.limit.LimitException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;

/**
 * Reads and trims decimal numbers. {@link BigDecimal}'s own ways take quadratic time, which for a long number cannot be
 * interrupted.
 */
public final class Decimals {
    /** The most characters of a number that is read as a value. */
    public static final int MAX_LENGTH = 200_000;

    /** Up to so many digits the quadratic ways are the faster. */
    private static final int SHORT = 400;

    private Decimals() {}

    /**
     * The value of digits with an optional sign and point, with no trailing zeros.
     *
     * @throws LimitException if the text is longer than {@link #MAX_LENGTH}
     */
    public static BigDecimal parse(String text) {
        if (text.length() <= SHORT) {
            return new BigDecimal(text).stripTrailingZeros();
        }
        if (text.length() > MAX_LENGTH) {
            throw new LimitException(String.format(
                    Locale.ROOT,
                    "the number %s... has %,d characters, and the limit for one whose value is used is %,d",
                    text.substring(0, 12),
                    text.length(),
                    MAX_LENGTH));
        }
        String all = CharMatcher.anyOf("+-.").removeFrom(text);
        String digits = CharMatcher.is('0').trimTrailingFrom(all);
        int places = text.indexOf('.') < 0 ? 0 : text.length() - text.indexOf('.') - 1;
        BigDecimal size = digits.isEmpty()
                ? BigDecimal.ZERO
                : new BigDecimal(whole(digits), places - (all.length() - digits.length()));
        return text.startsWith("-") ? size.negate() : size;
    }

    /** By halves, so that the work is in a few large multiplications. */
    private static BigInteger whole(String digits) {
        if (digits.length() <= SHORT) {
            return new BigInteger(digits);
        }
        int low = digits.length() / 2;
        int split = digits.length() - low;
        return whole(digits.substring(0, split))
                .multiply(BigInteger.TEN.pow(low))
                .add(whole(digits.substring(split)));
    }

    /** As {@link BigDecimal#stripTrailingZeros}. */
    public static BigDecimal trimmed(BigDecimal number) {
        if (number.precision() <= SHORT) {
            return number.stripTrailingZeros();
        }
        BigInteger digits = number.unscaledValue();
        int scale = number.scale();
        // There are no more trailing zeros than trailing zero bits, and their count is found a bit at a time.
        for (int zeros = Integer.highestOneBit(digits.getLowestSetBit()); zeros > 0; zeros /= 2) {
            BigInteger[] parts = digits.divideAndRemainder(BigInteger.TEN.pow(zeros));
            if (parts[1].signum() == 0) {
                digits = parts[0];
                scale -= zeros;
            }
        }
        return new BigDecimal(digits, scale);
    }
}
