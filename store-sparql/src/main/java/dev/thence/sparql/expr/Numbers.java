package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.term.xsd.Decimals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/**
 * Arithmetic on XSD's numbers. Integers and decimals are exact. An operation on two types is done in the later of
 * integer, decimal, float and double.
 */
final class Numbers {
    /** A product of more digits is an overflow. Without a limit, a few squarings would take hours. */
    static final int MAX_DIGITS = 100_000;

    /** A quotient that does not end is given to this many decimal places, or significant digits if it is below one. */
    private static final int QUOTIENT_DIGITS = 24;

    private static final MathContext QUOTIENT = new MathContext(QUOTIENT_DIGITS, RoundingMode.HALF_EVEN);

    private Numbers() {}

    static @Nullable Value arithmetic(Builtin operator, Value left, Number a, Value right, Number b) {
        if (a instanceof BigDecimal x && b instanceof BigDecimal y) {
            BigDecimal result = switch (operator) {
                case ADD -> x.add(y);
                case SUBTRACT -> x.subtract(y);
                case MULTIPLY -> digits(x) + digits(y) > MAX_DIGITS ? null : x.multiply(y);
                default -> divide(x, y);
            };
            return result == null
                    ? null
                    : operator != Builtin.DIVIDE && isInteger(left) && isInteger(right)
                            ? Literals.integer(result)
                            : Literals.decimal(result);
        }
        boolean wide = a instanceof Double || b instanceof Double;
        double x = promoted(a, wide);
        double y = promoted(b, wide);
        return floating(
                switch (operator) {
                    case ADD -> x + y;
                    case SUBTRACT -> x - y;
                    case MULTIPLY -> x * y;
                    default -> x / y;
                },
                wide);
    }

    private static long digits(BigDecimal number) {
        return (long) number.precision() + Math.abs(number.scale());
    }

    static @Nullable BigDecimal divide(BigDecimal x, BigDecimal y) {
        if (y.signum() == 0 || digits(x) + digits(y) > MAX_DIGITS) {
            return null;
        }
        return x.abs().compareTo(y.abs()) < 0
                ? x.divide(y, QUOTIENT)
                : x.divide(y, Math.max(QUOTIENT_DIGITS, x.scale()), RoundingMode.HALF_EVEN);
    }

    /** Of a literal that is known to be exact. */
    static boolean isInteger(Value exact) {
        return Literals.type(exact) != CoreDatatype.XSD.DECIMAL;
    }

    /**
     * The nearest double, or else the nearest float. That is rounded once: by way of a double it might be the wrong
     * neighbour.
     */
    static double promoted(Number number, boolean wide) {
        return wide ? toDouble(number) : number.floatValue();
    }

    static double toDouble(Number number) {
        return number.doubleValue();
    }

    static Literal floating(double number, boolean wide) {
        return wide ? Literals.real(number) : new ComputedLiteral(CoreDatatype.XSD.FLOAT, (float) number);
    }

    static Comparison compare(Number a, Number b) {
        if (a instanceof BigDecimal x && b instanceof BigDecimal y) {
            return Comparison.of(x.compareTo(y));
        }
        boolean wide = a instanceof Double || b instanceof Double;
        double x = promoted(a, wide);
        double y = promoted(b, wide);
        return x < y ? Comparison.LESS : x > y ? Comparison.GREATER : x == y ? Comparison.EQUAL : Comparison.UNORDERED;
    }

    /** A function whose result has the type of its argument, or xsd:integer for the types derived from that. */
    static @Nullable Value map(@Nullable Value value, UnaryOperator<BigDecimal> exact, DoubleUnaryOperator real) {
        Number number = Literals.number(value);
        if (value == null || number == null) {
            return null;
        }
        if (number instanceof BigDecimal x) {
            return isInteger(value) ? Literals.integer(exact.apply(x)) : Literals.decimal(exact.apply(x));
        }
        return floating(real.applyAsDouble(number.doubleValue()), number instanceof Double);
    }

    /** To the nearest whole number, and upwards from halfway. */
    static BigDecimal round(BigDecimal x) {
        return x.setScale(0, x.signum() < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP);
    }

    static double round(double x) {
        double below = Math.floor(x);
        return Math.copySign(x - below >= 0.5 ? below + 1 : below, x);
    }

    /** The decimal with the fewest digits that reads as a number, or null if the number is not finite. */
    static @Nullable BigDecimal toDecimal(Number number) {
        if (number instanceof BigDecimal exact) {
            return exact;
        }
        if (!Double.isFinite(number.doubleValue())) {
            return null;
        }
        BigDecimal shortest = new BigDecimal(number.toString()).stripTrailingZeros();
        // Before version 19, Java gives some numbers more digits than they need: 2e23 is 1.9999999999999998E23.
        while (shortest.precision() > (number instanceof Float ? 6 : 15)) {
            BigDecimal shorter = shortest.round(new MathContext(shortest.precision() - 1, RoundingMode.HALF_EVEN));
            if (number instanceof Float
                    ? shorter.floatValue() != number.floatValue()
                    : shorter.doubleValue() != number.doubleValue()) {
                break;
            }
            shortest = shorter.stripTrailingZeros();
        }
        return shortest;
    }

    /** The canonical lexical form of XSD 1.1: {@code 2}, {@code 2.5}, {@code 2.5E0}. */
    static String canonical(Number number) {
        if (number instanceof BigDecimal exact) {
            return (exact.scale() > 0 ? Decimals.trimmed(exact) : exact).toPlainString();
        }
        double real = number.doubleValue();
        BigDecimal decimal = toDecimal(number);
        if (decimal == null) {
            return Double.isNaN(real) ? "NaN" : real > 0 ? "INF" : "-INF";
        }
        String digits = decimal.unscaledValue().abs().toString();
        return (Math.copySign(1, real) < 0 ? "-" : "") + digits.charAt(0) + "."
                + (digits.length() > 1 ? digits.substring(1) : "0") + "E" + (digits.length() - 1 - decimal.scale());
    }
}
