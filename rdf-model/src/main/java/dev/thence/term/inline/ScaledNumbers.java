package dev.thence.term.inline;

import java.util.stream.DoubleStream;

/** Rounds a decimal number, given as its digits and its scale, to binary, exactly as parsing its text would. */
public final class ScaledNumbers {
    /** The highest power of ten that a double holds exactly. */
    private static final int MAX_EXACT_POWER = 22;

    /** Up to this scale, a quotient is either a tie or too far from one for a corrected division to round it wrongly. */
    private static final int MAX_CORRECTED_SCALE = 20;

    private static final double[] POWERS = DoubleStream.iterate(1, power -> power * 10)
            .limit(MAX_EXACT_POWER + 1)
            .toArray();

    /** The bits of a double's significand that a float lacks. */
    private static final long BELOW_FLOAT = (1L << 29) - 1;

    private ScaledNumbers() {}

    public static double toDouble(long digits, int scale) {
        double rounded = (double) digits;
        if (Math.abs(rounded) < 0x1p53 && Math.abs(scale) <= MAX_EXACT_POWER) {
            // Both operands are exact, so the one operation rounds correctly.
            return scale >= 0 ? rounded / POWERS[scale] : rounded * POWERS[-scale];
        }
        if (Math.abs(rounded) < 0x1p62 && scale >= 0 && scale <= MAX_CORRECTED_SCALE) {
            double quotient = rounded / POWERS[scale];
            double remainder = Math.fma(-quotient, POWERS[scale], rounded) + (double) (digits - (long) rounded);
            return quotient + remainder / POWERS[scale];
        }
        return Double.parseDouble(digits + "e" + -scale);
    }

    public static float toFloat(long digits, int scale) {
        double wide = toDouble(digits, scale);
        // Rounding twice goes wrong only by way of a double that is halfway between two floats, or a very small one.
        boolean risky = (Double.doubleToRawLongBits(wide) & BELOW_FLOAT) == (BELOW_FLOAT + 1) / 2
                || (digits != 0 && Math.abs(wide) < Float.MIN_NORMAL);
        return risky ? Float.parseFloat(digits + "e" + -scale) : (float) wide;
    }
}
