package dev.thence.shacl.model;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** A focus node and its value nodes, while a shape's constraints are checked on them. */
public abstract class Focus {
    /** In ascending order. */
    public final LongArrayList values = new LongArrayList();

    public long node;

    /** Fails for one value node, or with {@link Ids#NONE} for all of them together. */
    public abstract void fail(long value);

    public abstract void fail(Failure.Detail detail);

    /** Whether it has failed, and nobody asks in how many ways. */
    public abstract boolean isSettled();

    public final boolean hasValue(long id) {
        return Arrays.binarySearch(values.elements(), 0, values.size(), id) >= 0;
    }
}
