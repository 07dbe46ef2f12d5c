package dev.thence.sparql.algebra;

import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** An immutable set of variables, as a bit for each number. The first 64 need no array, as most queries have fewer. */
public final class VarSet {
    private static final long[] NO_WORDS = new long[0];
    public static final VarSet EMPTY = new VarSet(0, NO_WORDS);

    private final long low;
    /** Its last word is never 0. */
    private final long[] high;

    private VarSet(long low, long[] high) {
        int length = high.length;
        while (length > 0 && high[length - 1] == 0) {
            length--;
        }
        this.low = low;
        this.high = length == high.length ? high : Arrays.copyOf(high, length);
    }

    public static VarSet of(Collection<? extends Term> terms) {
        VarSet set = EMPTY;
        for (Term term : terms) {
            set = set.with(term);
        }
        return set;
    }

    /** Adds a term, if it is a variable. */
    public VarSet with(@Nullable Term term) {
        return term instanceof Variable variable ? with(variable.number()) : this;
    }

    public VarSet with(int number) {
        if (contains(number)) {
            return this;
        }
        if (number < Long.SIZE) {
            return new VarSet(low | 1L << number, high);
        }
        long[] words = Arrays.copyOf(high, Math.max(high.length, number >>> 6));
        words[(number >>> 6) - 1] |= 1L << number;
        return new VarSet(low, words);
    }

    public VarSet without(@Nullable Term term) {
        return contains(term) ? minus(EMPTY.with(term)) : this;
    }

    public boolean contains(@Nullable Term term) {
        return term instanceof Variable variable && contains(variable.number());
    }

    public boolean contains(int number) {
        return (word(number >>> 6) >>> number & 1) != 0;
    }

    private long word(int index) {
        return index == 0 ? low : index <= high.length ? high[index - 1] : 0;
    }

    public boolean isEmpty() {
        return low == 0 && high.length == 0;
    }

    public int size() {
        int size = Long.bitCount(low);
        for (long word : high) {
            size += Long.bitCount(word);
        }
        return size;
    }

    public boolean containsAll(VarSet other) {
        for (int i = 0; i <= other.high.length; i++) {
            if ((other.word(i) & ~word(i)) != 0) {
                return false;
            }
        }
        return true;
    }

    public boolean intersects(VarSet other) {
        for (int i = 0; i <= Math.min(high.length, other.high.length); i++) {
            if ((other.word(i) & word(i)) != 0) {
                return true;
            }
        }
        return false;
    }

    public VarSet union(VarSet other) {
        if (containsAll(other)) {
            return this;
        }
        if (other.containsAll(this)) {
            return other;
        }
        long[] words = words(Math.max(high.length, other.high.length));
        for (int i = 0; i < words.length; i++) {
            words[i] = word(i + 1) | other.word(i + 1);
        }
        return new VarSet(low | other.low, words);
    }

    public VarSet intersect(VarSet other) {
        if (other.containsAll(this)) {
            return this;
        }
        long[] words = words(Math.min(high.length, other.high.length));
        for (int i = 0; i < words.length; i++) {
            words[i] = high[i] & other.high[i];
        }
        return new VarSet(low & other.low, words);
    }

    public VarSet minus(VarSet other) {
        if (!intersects(other)) {
            return this;
        }
        long[] words = words(high.length);
        for (int i = 0; i < words.length; i++) {
            words[i] = high[i] & ~other.word(i + 1);
        }
        return new VarSet(low & ~other.low, words);
    }

    private static long[] words(int count) {
        return count == 0 ? NO_WORDS : new long[count];
    }

    /** The members' numbers, in ascending order. */
    public int[] numbers() {
        int[] numbers = new int[size()];
        for (int i = 0, at = 0; at < numbers.length; i++) {
            for (long word = word(i); word != 0; word &= word - 1) {
                numbers[at++] = i * Long.SIZE + Long.numberOfTrailingZeros(word);
            }
        }
        return numbers;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VarSet set && low == set.low && Arrays.equals(high, set.high);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(low) + Arrays.hashCode(high);
    }

    @Override
    public String toString() {
        return Arrays.toString(numbers());
    }
}
