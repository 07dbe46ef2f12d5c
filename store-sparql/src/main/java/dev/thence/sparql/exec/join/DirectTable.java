package dev.thence.sparql.exec.join;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one side of a join, for the usual large case: the key is one term of the dictionary, and no key repeats. Each
 * variable is then an array that the key's serial number indexes. A row costs one write to keep and one read to find, where a
 * hash table would miss the processor's cache three times, and the processor overlaps those of neighbouring rows.
 */
final class DirectTable {
    /** The arrays may have this many places for each row. */
    private static final int SPARSEST = 32;

    private final JoinTable.Shape shape;
    private final Execution execution;

    /** By variable and serial number. A key is absent where the first variable is unbound. */
    private long[][] terms = {};

    /** The keys in the order in which they came, a batch at a time. */
    private final List<long[]> keys = new ArrayList<>();

    private long rows;

    DirectTable(Execution execution, JoinTable.Shape shape) {
        this.execution = execution;
        this.shape = shape;
    }

    static boolean suits(Execution execution, JoinTable.Shape shape, double expectedRows) {
        long serials = execution.dictionary.end();
        return shape.keys.length == 1
                && shape.loose.length == 0
                && shape.payload.length > 0
                && serials < SPARSEST * expectedRows
                && serials
                        < Math.min(Integer.MAX_VALUE, execution.tuning.operatorBytes() / 2)
                                / Long.BYTES
                                / shape.payload.length;
    }

    /** The arrays count from the start, so that their owner can account for them before they are made. */
    long bytes() {
        return Long.BYTES * (rows + shape.payload.length * execution.dictionary.end());
    }

    /** Keeps a batch's rows as far as the first that does not suit, and gives the number that it has kept. */
    int add(Batch batch) {
        terms = terms.length == 0 ? new long[shape.payload.length][(int) execution.dictionary.end()] : terms;
        boolean suits = batch.weights == null;
        for (int variable : shape.payload) {
            suits &= batch.column(variable).values == null;
        }
        long[] ids = batch.column(shape.keys[0]).ids;
        long[] firsts = batch.column(shape.payload[0]).ids;
        long[] held = terms[0];
        int kept = 0;
        for (; suits && kept < batch.size; kept++) {
            long serial = Ids.serial(ids[kept]);
            if (serial >= held.length || held[(int) serial] != Ids.NONE || firsts[kept] == Ids.NONE) {
                break;
            }
            held[(int) serial] = firsts[kept];
        }
        for (int i = 1; i < terms.length; i++) {
            long[] column = batch.column(shape.payload[i]).ids;
            for (int row = 0; row < kept; row++) {
                terms[i][(int) Ids.serial(ids[row])] = column[row];
            }
        }
        keys.add(ids.length == kept ? ids : Arrays.copyOf(ids, kept));
        rows += kept;
        return kept;
    }

    /** Gives back the rows, in their order. */
    void forEachBatch(Consumer<Batch> out) {
        for (long[] ids : keys) {
            @Nullable Column[] columns = new Column[execution.width];
            columns[shape.keys[0]] = new Column(ids);
            for (int i = 0; i < terms.length; i++) {
                columns[shape.payload[i]] = new Column(gather(terms[i], ids, ids.length));
            }
            out.accept(new Batch(ids.length, columns, null));
        }
    }

    private static long[] gather(long[] bySerial, long[] ids, int count) {
        long[] found = new long[count];
        for (int row = 0; row < count; row++) {
            long serial = Ids.serial(ids[row]);
            found[row] = serial < bySerial.length ? bySerial[(int) serial] : Ids.NONE;
        }
        return found;
    }

    @Nullable
    Batch join(Batch input) {
        if (rows == 0) {
            return shape.mode == Operation.Mode.LEFT ? input : null;
        }
        long[] ids = input.resolved(shape.keys[0], execution).ids;
        Batch joined = input;
        for (int i = 0; i < terms.length; i++) {
            joined = joined.with(shape.payload[i], new Column(gather(terms[i], ids, input.size)));
        }
        long[] firsts = joined.column(shape.payload[0]).ids;
        int[] kept = new int[input.size];
        int size = 0;
        int ifAbsent = shape.mode == Operation.Mode.LEFT ? 1 : 0;
        for (int row = 0; row < input.size; row++) {
            kept[size] = row;
            size += ifAbsent | (int) (-firsts[row] >>> 63);
        }
        return size == 0 ? null : joined.select(kept, size, shape.carried);
    }
}
