package dev.thence.sparql.exec.vector;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.expr.Literals;
import dev.thence.term.Ids;
import dev.thence.term.inline.TimeForm;
import dev.thence.term.inline.ValueForm;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** The loops of {@link VectorExpression}. Each leaves its result in its first operand, or gives null if it cannot do the batch. */
final class VectorArithmetic {
    /** A quotient by a divisor of this has at most six more digits after the point, and so is exact. */
    private static final int EXACT_PLACES = 6;

    private VectorArithmetic() {}

    static @Nullable NumberVector binary(
            Builtin operator, NumberVector left, NumberVector right, boolean rightIsConstant) {
        if (!left.unifyKinds(right)) {
            return null;
        }
        if (left.isReal()) {
            return ofReals(operator, left, right.reals);
        }
        return switch (operator) {
            case ADD, SUBTRACT -> add(left, right, operator == Builtin.ADD ? 1 : -1);
            case MULTIPLY -> multiply(left, right);
            default -> rightIsConstant ? divide(left, right.digits[0], right.scale) : null;
        };
    }

    private static NumberVector ofReals(Builtin operator, NumberVector left, double[] others) {
        double[] reals = left.reals;
        for (int row = 0; row < left.size; row++) {
            reals[row] = operator == Builtin.ADD
                    ? reals[row] + others[row]
                    : operator == Builtin.SUBTRACT
                            ? reals[row] - others[row]
                            : operator == Builtin.MULTIPLY ? reals[row] * others[row] : reals[row] / others[row];
        }
        for (int row = 0; left.kind == ValueForm.Kind.FLOAT && row < left.size; row++) {
            reals[row] = (float) reals[row];
        }
        return left;
    }

    private static NumberVector add(NumberVector left, NumberVector right, int sign) {
        left.unifyScales(right);
        for (int row = 0; row < left.size; row++) {
            long a = left.digits[row];
            long b = sign * right.digits[row];
            long sum = a + b;
            left.digits[row] = sum;
            left.skipped[row] |= ((a ^ sum) & (b ^ sum)) < 0 || b == Long.MIN_VALUE;
        }
        return left;
    }

    private static @Nullable NumberVector multiply(NumberVector left, NumberVector right) {
        left.scale += right.scale;
        for (int row = 0; row < left.size; row++) {
            left.setProduct(row, left.digits[row], right.digits[row]);
        }
        return left.scale <= NumberVector.MAX_SCALE ? left : null;
    }

    /** Dividing by 10, by 4 or by 0.5 is multiplying by a short decimal. Other quotients may not end. */
    private static @Nullable NumberVector divide(NumberVector left, long digits, int scale) {
        int places = 0;
        while (places <= EXACT_PLACES && (digits == 0 || NumberVector.POWERS[places] % digits != 0)) {
            places++;
        }
        if (places > EXACT_PLACES || left.scale + places - scale > NumberVector.MAX_SCALE) {
            return null;
        }
        left.kind = ValueForm.Kind.DECIMAL;
        left.rescale(Math.max(left.scale, scale - places));
        left.scale += places - scale;
        long factor = NumberVector.POWERS[places] / digits;
        for (int row = 0; row < left.size; row++) {
            left.setProduct(row, left.digits[row], factor);
        }
        return left;
    }

    static @Nullable NumberVector unary(Builtin function, @Nullable NumberVector numbers) {
        if (numbers == null || !numbers.isExact()) {
            return numbers != null && numbers.isReal() ? ofReals(function, numbers) : null;
        }
        long unit = NumberVector.POWERS[numbers.scale];
        for (int row = 0; row < numbers.size; row++) {
            long digits = numbers.digits[row];
            numbers.skipped[row] |= digits == Long.MIN_VALUE;
            numbers.digits[row] = switch (function) {
                case UNARY_MINUS -> -digits;
                case ABS -> digits < 0 ? -digits : digits;
                case FLOOR -> Math.floorDiv(digits, unit);
                case CEIL -> -Math.floorDiv(-digits, unit);
                default -> Math.floorDiv(digits, unit) + (2 * Math.floorMod(digits, unit) >= unit ? 1 : 0);
            };
        }
        numbers.scale = function == Builtin.UNARY_MINUS || function == Builtin.ABS ? numbers.scale : 0;
        return numbers;
    }

    private static NumberVector ofReals(Builtin function, NumberVector numbers) {
        for (int row = 0; row < numbers.size; row++) {
            double real = numbers.reals[row];
            numbers.reals[row] = switch (function) {
                case UNARY_MINUS -> -real;
                case ABS -> Math.abs(real);
                case FLOOR -> Math.floor(real);
                case CEIL -> Math.ceil(real);
                default -> Literals.round(real);
            };
        }
        return numbers;
    }

    /** A field of dates and dateTimes, as their local calendars and clocks show it. */
    static @Nullable NumberVector field(Builtin field, long[] ids, int rows, NumberVector into) {
        into.reset(ValueForm.Kind.INTEGER, 0, rows);
        boolean any = false;
        long lastDay = Long.MIN_VALUE;
        LocalDate date = LocalDate.EPOCH;
        for (int row = 0; row < rows; row++) {
            if (!Ids.isValue(ids[row]) || !(ValueForm.of(ids[row]) instanceof TimeForm form)) {
                into.skipped[row] = true;
                continue;
            }
            any = true;
            long seconds = form.localSeconds(ids[row]);
            long day = Math.floorDiv(seconds, TimeForm.DAY_SECONDS);
            if (field == Builtin.HOURS || field == Builtin.MINUTES) {
                long minutes = (seconds - day * TimeForm.DAY_SECONDS) / 60;
                into.digits[row] = field == Builtin.HOURS ? minutes / 60 : minutes % 60;
            } else {
                date = day == lastDay ? date : LocalDate.ofEpochDay(day);
                lastDay = day;
                into.digits[row] = field == Builtin.YEAR
                        ? date.getYear()
                        : field == Builtin.MONTH ? date.getMonthValue() : date.getDayOfMonth();
            }
        }
        return any ? into : null;
    }
}
