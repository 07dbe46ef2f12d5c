package dev.thence.sparql.exec.aggregate;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.expr.Accumulator;
import org.jspecify.annotations.Nullable;

/**
 * The part of an aggregate that runs on columns of value ids, with a few numbers for each group. The rows that it leaves go to
 * the group's {@link Accumulator}, which few groups then need.
 */
interface ColumnAggregate {
    /** Makes room for so many groups. */
    void ensure(int groups);

    /**
     * Takes in the rows that it can. A row of weight 0 does not count.
     *
     * @return for each row, whether it was left. It is null if all were
     */
    boolean @Nullable [] add(Batch input, int[] groups, long @Nullable [] weights);

    /** The value id of a group's result, given that no row of it was left. It is {@link Ids#NONE} if that has no such id. */
    long resultId(int group);

    /** Gives an accumulator what it has of a group. */
    void drain(int group, Accumulator into);

    long bytes();
}
