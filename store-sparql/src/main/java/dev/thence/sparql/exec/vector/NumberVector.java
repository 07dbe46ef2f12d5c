package dev.thence.sparql.exec.vector;

import dev.thence.term.Ids;
import dev.thence.term.inline.ScaledNumbers;
import dev.thence.term.inline.TimeForm;
import dev.thence.term.inline.ValueForm;
import dev.thence.term.inline.ValueIds;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of an expression in the rows of a batch, all of one kind. Integers, decimals and instants are digits at one scale,
 * and floats and doubles are doubles. A row that has anything else, or whose digits would overflow, is <i>skipped</i>.
 *
 * <p>The expression that owns a vector fills it again for each batch.
 */
public final class NumberVector {
    /** A batch with fewer rows is quicker to evaluate row by row. */
    public static final int FEW_ROWS = 4;

    static final int MAX_SCALE = 18;

    static final long[] POWERS =
            LongStream.iterate(1, power -> power * 10).limit(MAX_SCALE + 1).toArray();

    public ValueForm.Kind kind = ValueForm.Kind.INTEGER;
    public int scale;
    public long[] digits = {};
    public double[] reals = {};
    public boolean[] skipped = {};

    /** For instants, whether they have zones. */
    boolean zoned;

    int size;

    /** Starts on a batch, with no row skipped. */
    NumberVector reset(ValueForm.Kind newKind, int newScale, int newSize) {
        kind = newKind;
        scale = newScale;
        size = newSize;
        if (skipped.length < size) {
            digits = new long[size];
            reals = new double[size];
            skipped = new boolean[size];
        }
        Arrays.fill(skipped, 0, size, false);
        return this;
    }

    public boolean isExact() {
        return kind == ValueForm.Kind.INTEGER || kind == ValueForm.Kind.DECIMAL;
    }

    public boolean isReal() {
        return kind == ValueForm.Kind.DOUBLE || kind == ValueForm.Kind.FLOAT;
    }

    /** Takes a column's values that are of the same kind as its first. It is null if it has no number and no time. */
    @Nullable
    NumberVector load(long[] ids, int rows) {
        int first = 0;
        while (first < rows && !Ids.isValue(ids[first])) {
            first++;
        }
        ValueForm form = first == rows ? null : ValueForm.of(ids[first]);
        if (form == null || form.kind == ValueForm.Kind.BOOLEAN) {
            return null;
        }
        reset(form.kind, form.scale, rows);
        zoned = form instanceof TimeForm time && time.zone != null;
        if (isReal()) {
            loadReals(ids);
        } else if (form.kind == ValueForm.Kind.DATE || !loadOneForm(ids, form)) {
            loadDigits(ids);
        }
        return isReal() || scale <= MAX_SCALE ? this : null;
    }

    private boolean loadOneForm(long[] ids, ValueForm form) {
        long outside = 0;
        for (int row = 0; row < size; row++) {
            digits[row] = ids[row] - form.zero;
            outside |= (ids[row] - form.first) | (form.last - ids[row]);
        }
        return outside >= 0;
    }

    private void loadReals(long[] ids) {
        for (int row = 0; row < size; row++) {
            ValueForm form = formOf(ids[row]);
            skipped[row] = form == null;
            reals[row] = form == null ? 0 : form.toDouble(ids[row]);
        }
    }

    private void loadDigits(long[] ids) {
        for (int row = 0; row < size; row++) {
            ValueForm form = formOf(ids[row]);
            scale = form == null || form.scale > MAX_SCALE ? scale : Math.max(scale, form.scale);
        }
        for (int row = 0; row < size && scale <= MAX_SCALE; row++) {
            ValueForm form = formOf(ids[row]);
            if (form == null || form.scale > scale) {
                skipped[row] = true;
            } else {
                long own = form instanceof TimeForm time ? time.instant(ids[row]) : ids[row] - form.zero;
                setProduct(row, own, POWERS[scale - form.scale]);
            }
        }
    }

    /** The form of an id whose value can be in this vector. */
    private @Nullable ValueForm formOf(long id) {
        ValueForm form = Ids.isValue(id) ? ValueForm.of(id) : null;
        return form != null && form.kind == kind && zoned == (form instanceof TimeForm time && time.zone != null)
                ? form
                : null;
    }

    void setProduct(int row, long a, long b) {
        digits[row] = a * b;
        skipped[row] |= Math.multiplyHigh(a, b) != (a * b) >> 63;
    }

    /** Gives the digits a higher scale. */
    void rescale(int newScale) {
        for (int row = 0; newScale > scale && row < size; row++) {
            setProduct(row, digits[row], POWERS[newScale - scale]);
        }
        scale = newScale;
    }

    /** Rounds its numbers to a kind that is at least as wide, as an operation with a number of that kind does. */
    void promote(ValueForm.Kind real) {
        for (int row = 0; isExact() && row < size; row++) {
            reals[row] = real == ValueForm.Kind.DOUBLE
                    ? ScaledNumbers.toDouble(digits[row], scale)
                    : ScaledNumbers.toFloat(digits[row], scale);
        }
        kind = real;
    }

    /** Brings two vectors of numbers to one kind, and says whether both have numbers. */
    boolean unifyKinds(NumberVector other) {
        if (!(isExact() || isReal()) || !(other.isExact() || other.isReal())) {
            return false;
        }
        ValueForm.Kind wider = kind.compareTo(other.kind) >= 0 ? kind : other.kind;
        if (isReal() || other.isReal()) {
            promote(wider);
            other.promote(wider);
        }
        kind = wider;
        for (int row = 0; row < size; row++) {
            skipped[row] |= other.skipped[row];
        }
        return true;
    }

    /** Brings two vectors of digits to one scale. This one then skips each row that either does. */
    void unifyScales(NumberVector other) {
        int common = Math.max(scale, other.scale);
        rescale(common);
        other.rescale(common);
        for (int row = 0; row < size; row++) {
            skipped[row] |= other.skipped[row];
        }
    }

    /** The value id of a row's number, in its canonical spelling, or {@link Ids#NONE} if it has none. */
    public long id(int row) {
        return skipped[row] || !isExact()
                ? Ids.NONE
                : kind == ValueForm.Kind.INTEGER
                        ? ValueIds.ofInteger(digits[row])
                        : ValueIds.ofDecimal(digits[row], scale);
    }
}
