package dev.thence.sparql.exec.aggregate;

import com.google.common.math.LongMath;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.vector.NumberVector;
import dev.thence.sparql.exec.vector.VectorExpression;
import dev.thence.sparql.expr.Accumulator;
import dev.thence.sparql.expr.Literals;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import dev.thence.term.inline.ValueIds;
import it.unimi.dsi.fastutil.longs.LongArrays;
import org.jspecify.annotations.Nullable;

/** {@code SUM} and {@code AVG}. Each group has one exact total, at the highest scale that it has met, and one total of doubles. */
final class ColumnSum implements ColumnAggregate {
    // A group's cells lie together, so that a row touches one line of the processor's cache.
    private static final int DIGITS = 0;
    private static final int REAL = 1;
    private static final int COUNT = 2;
    private static final int SHAPE = 3;
    private static final int CELLS = 4;

    /** A group's shape is its scale in these bits, and above them a bit for each kind of number that it has met. */
    private static final int SCALE = 0xFF;

    private final VectorExpression argument;
    private final boolean averages;
    private long[] cells = {};

    ColumnSum(VectorExpression argument, boolean averages) {
        this.argument = argument;
        this.averages = averages;
    }

    private static long bit(ValueForm.Kind kind) {
        return switch (kind) {
            case INTEGER -> 0x100;
            case DECIMAL -> 0x200;
            case FLOAT -> 0x400;
            default -> 0x800;
        };
    }

    @Override
    public void ensure(int groups) {
        cells = LongArrays.grow(cells, CELLS * groups);
    }

    @Override
    public boolean @Nullable [] add(Batch input, int[] groups, long @Nullable [] weights) {
        NumberVector numbers = argument.evaluate(input);
        if (numbers == null || !(numbers.isExact() || numbers.isReal())) {
            return null;
        }
        boolean real = numbers.isReal();
        long kind = bit(numbers.kind);
        boolean[] left = numbers.skipped;
        for (int row = 0; row < input.size; row++) {
            long times = weights == null ? 1 : weights[row];
            int at = CELLS * groups[row];
            if (left[row] || times == 0) {
                continue;
            }
            if (real) {
                double sum = Double.longBitsToDouble(cells[at + REAL]) + numbers.reals[row] * (double) times;
                cells[at + REAL] = Double.doubleToRawLongBits(sum);
            } else if (!addDigits(at, numbers.digits[row], numbers.scale, times)) {
                left[row] = true;
                continue;
            }
            cells[at + COUNT] = Batch.plus(cells[at + COUNT], times);
            cells[at + SHAPE] |= kind;
        }
        return left;
    }

    /** False if the total would overflow. */
    private boolean addDigits(int at, long digits, int scale, long times) {
        int own = (int) cells[at + SHAPE] & SCALE;
        long total = cells[at + DIGITS];
        long added = digits;
        if (own != scale || times != 1) {
            total = LongMath.saturatedMultiply(total, LongMath.pow(10, Math.max(0, scale - own)));
            added = LongMath.saturatedMultiply(
                    LongMath.saturatedMultiply(digits, times), LongMath.pow(10, Math.max(0, own - scale)));
        }
        // Both must be well within a long, so that their sum is too. One that was saturated is not.
        if (((total ^ total << 1) | (added ^ added << 1)) < 0) {
            return false;
        }
        cells[at + DIGITS] = total + added;
        cells[at + SHAPE] += Math.max(0, scale - own);
        return true;
    }

    private boolean has(int group, ValueForm.Kind kind) {
        return (cells[CELLS * group + SHAPE] & bit(kind)) != 0;
    }

    private int scale(int group) {
        return (int) cells[CELLS * group + SHAPE] & SCALE;
    }

    @Override
    public long resultId(int group) {
        long digits = cells[CELLS * group + DIGITS];
        return averages || has(group, ValueForm.Kind.DOUBLE) || has(group, ValueForm.Kind.FLOAT)
                ? Ids.NONE
                : has(group, ValueForm.Kind.DECIMAL)
                        ? ValueIds.ofDecimal(digits, scale(group))
                        : ValueIds.ofInteger(digits);
    }

    @Override
    public void drain(int group, Accumulator into) {
        long count = cells[CELLS * group + COUNT];
        if (has(group, ValueForm.Kind.INTEGER) || has(group, ValueForm.Kind.DECIMAL)) {
            into.addTotal(
                    Literals.exact(cells[CELLS * group + DIGITS], scale(group), has(group, ValueForm.Kind.DECIMAL)),
                    count);
            count = 0;
        }
        if (has(group, ValueForm.Kind.DOUBLE) || has(group, ValueForm.Kind.FLOAT)) {
            into.addTotal(
                    Double.longBitsToDouble(cells[CELLS * group + REAL]), has(group, ValueForm.Kind.DOUBLE), count);
        }
    }

    @Override
    public long bytes() {
        return (long) Long.BYTES * cells.length;
    }
}
