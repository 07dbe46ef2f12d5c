package dev.thence.storage;

/**
 * A stream of rows in ascending key order. It starts before the first row. The fields hold the current row after
 * {@link #next} has returned true; once it has returned false, it must not be called again.
 *
 * <p>Key columns are never negative, and always below {@link #END}.
 */
public abstract class Rows {
    /** Sorts after every key. */
    public static final long END = Long.MAX_VALUE;

    public long k0;
    public long k1;
    public long k2;
    public long k3;
    public long value;

    public abstract boolean next();

    /** A column of the current key. */
    public final long key(int column) {
        return column == 2 ? k2 : column == 1 ? k1 : column == 0 ? k0 : k3;
    }

    /** Compares the current key with the given one. */
    public final int compareKey(long t0, long t1, long t2, long t3) {
        if (k0 != t0) {
            return k0 < t0 ? -1 : 1;
        }
        if (k1 != t1) {
            return k1 < t1 ? -1 : 1;
        }
        if (k2 != t2) {
            return k2 < t2 ? -1 : 1;
        }
        return Long.compare(k3, t3);
    }

    /** Compares the current keys of two streams. */
    public final int compareKey(Rows other) {
        return compareKey(other.k0, other.k1, other.k2, other.k3);
    }

    protected final void copy(Rows other) {
        k0 = other.k0;
        k1 = other.k1;
        k2 = other.k2;
        k3 = other.k3;
        value = other.value;
    }

    final void read(long[] block, int row) {
        Block.read(block, row, this);
    }
}
