package dev.thence.sparql.exec.vector;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.expr.ValueRange;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/** Tests value ids against the intervals that a range has in their forms, without reading their values. */
final class RangeCondition implements VectorCondition {
    private final int variable;
    private final ValueRange range;

    /** By the first id of each form that has been met. */
    private final Long2ObjectMap<long[]> intervals = new Long2ObjectOpenHashMap<>(2);

    RangeCondition(int variable, ValueRange range) {
        this.variable = variable;
        this.range = range;
    }

    @Override
    public void test(Batch batch, byte[] verdicts) {
        long[] ids = batch.column(variable).ids;
        for (int row = 0; row < batch.size; ) {
            if (Ids.isValue(ids[row])) {
                row = testStretch(ids, row, batch.size, verdicts);
            } else {
                verdicts[row++] = UNKNOWN;
            }
        }
    }

    /** Tests the rows from one on for as long as they are of one form, and gives the first that is not. */
    private int testStretch(long[] ids, int from, int to, byte[] verdicts) {
        ValueForm form = ValueForm.of(ids[from]);
        long[] ends = intervals.get(form.first);
        if (ends == null) {
            ends = range.intervals(form);
            intervals.put(form.first, ends);
        }
        int row = from;
        for (; row < to && form.contains(ids[row]); row++) {
            long outside = -1;
            for (int at = 0; at < ends.length; at += 2) {
                outside &= (ids[row] - ends[at]) | (ends[at + 1] - ids[row]);
            }
            verdicts[row] = (byte) (~outside >>> 63);
        }
        return row;
    }
}
