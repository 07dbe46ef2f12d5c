package dev.thence.store.layer;

import dev.thence.quad.Hidden;
import dev.thence.quad.QuadOrder;
import dev.thence.storage.Rows;
import dev.thence.term.Ids;
import java.util.function.LongFunction;
import org.eclipse.rdf4j.model.Value;

/** Says how much of the dictionary a removal may have left unused. See {@link CommitMetadata#released}. */
public final class TermBytes {
    private static final int SAMPLES = 512;

    private TermBytes() {}

    /**
     * About how long the subjects and objects of the removed rows, whose value is 0, are. It samples {@code most} rows
     * evenly.
     */
    public static long estimate(Rows rows, long most, QuadOrder order, LongFunction<Value> terms) {
        long step = 1 + most / SAMPLES;
        long bytes = 0;
        for (long seen = 0; rows.next(); seen++) {
            if (seen % step == step / 2 && rows.value == 0) {
                bytes += step * (length(rows.key(order.column(0)), terms) + length(rows.key(order.column(2)), terms));
            }
        }
        return bytes;
    }

    private static long length(long id, LongFunction<Value> terms) {
        return Ids.isValue(id) || Hidden.is(id)
                ? 0
                : terms.apply(id).stringValue().length();
    }
}
