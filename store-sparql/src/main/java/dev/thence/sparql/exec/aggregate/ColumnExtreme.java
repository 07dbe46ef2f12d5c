package dev.thence.sparql.exec.aggregate;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.expr.Accumulator;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import it.unimi.dsi.fastutil.longs.LongArrays;
import org.jspecify.annotations.Nullable;

/** {@code MIN} and {@code MAX} of a variable. Each group has the best of its value ids. */
final class ColumnExtreme implements ColumnAggregate {
    private final int variable;
    private final int direction;
    private long[] best = {};
    private boolean[] left = {};

    /** The direction is 1 for the highest value, and -1 for the lowest. */
    ColumnExtreme(int variable, int direction) {
        this.variable = variable;
        this.direction = direction;
    }

    @Override
    public void ensure(int groups) {
        best = LongArrays.grow(best, groups);
    }

    @Override
    public boolean[] add(Batch input, int[] groups, long @Nullable [] weights) {
        long[] ids = input.column(variable).ids;
        left = left.length < input.size ? new boolean[input.size] : left;
        for (int row = 0; row < input.size; row++) {
            long id = ids[row];
            long other = best[groups[row]];
            left[row] = !Ids.isValue(id);
            if (!left[row] && (other == Ids.NONE || beats(id, other))) {
                best[groups[row]] = id;
            }
        }
        return left;
    }

    private boolean beats(long id, long other) {
        // Of two ids of one form whose values are equal, either will do.
        return direction * (ValueForm.of(other).contains(id) ? Long.compare(id, other) : OrderKey.compare(id, other))
                > 0;
    }

    @Override
    public long resultId(int group) {
        return best[group];
    }

    @Override
    public void drain(int group, Accumulator into) {
        if (best[group] != Ids.NONE) {
            into.add(Literals.ofValueId(best[group]), 1);
        }
    }

    @Override
    public long bytes() {
        return (long) Long.BYTES * best.length;
    }
}
