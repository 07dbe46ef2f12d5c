package dev.thence.shacl.validate;

import dev.thence.quad.Nonconforming;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongIterator;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Focus nodes of one shape, in ascending order and a batch at a time. */
public final class FocusNodes {
    private static final int BATCH = 4096;

    public static final FocusNodes NONE = new FocusNodes(() -> Ids.NONE);

    private final LongSupplier source;
    private boolean ended;

    /** The source gives {@link Ids#NONE} after the last. */
    FocusNodes(LongSupplier source) {
        this.source = source;
    }

    public static FocusNodes of(LongList nodes) {
        LongIterator each = nodes.iterator();
        return new FocusNodes(() -> each.hasNext() ? each.nextLong() : Ids.NONE);
    }

    /** Those that a store's commits have found not to conform to a shape, which is given by its id. */
    public static FocusNodes failing(Nonconforming table, long shape) {
        long[] last = {Ids.NONE};
        return new FocusNodes(() -> {
            last[0] = table.from(shape, last[0] + 1);
            return last[0];
        });
    }

    /** It is empty once there are no more. */
    public LongList nextBatch() {
        LongList batch = new LongArrayList(0);
        while (!ended && batch.size() < BATCH) {
            long node = source.getAsLong();
            ended = node == Ids.NONE;
            if (!ended) {
                batch.add(node);
            }
        }
        return batch;
    }

    public void forEachBatch(Consumer<LongList> action) {
        for (LongList batch = nextBatch(); !batch.isEmpty(); batch = nextBatch()) {
            action.accept(batch);
        }
    }
}
