package dev.thence.sparql.exec.spill;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.term.codec.TermCodec;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A list of batches in the spill file. If it is given some memory, its first batches stay there. */
public final class BatchSpool {
    private static final byte UNBOUND = 0;
    private static final byte IDS = 1;

    private final Execution execution;
    private final int[] variables;
    private final LongArrayList positions = new LongArrayList(0);
    private final IntArrayList lengths = new IntArrayList(0);

    private final List<Batch> inMemory = new ArrayList<>(0);
    private final @Nullable SpoolMemory memory;

    public BatchSpool(Execution execution, int[] variables) {
        this(execution, variables, null);
    }

    public BatchSpool(Execution execution, int[] variables, @Nullable SpoolMemory memory) {
        this.execution = execution;
        this.variables = variables;
        this.memory = memory;
    }

    public int batches() {
        return inMemory.size() + positions.size();
    }

    /** The batch must have no columns but those of the spool's variables. */
    public void add(Batch batch) {
        if (memory != null && positions.isEmpty() && memory.take(bytes(batch))) {
            inMemory.add(batch);
        } else {
            write(batch);
        }
    }

    private long bytes(Batch batch) {
        long bytes = 4L * execution.width + (batch.weights == null ? 0 : 8L * batch.weights.length);
        for (int variable : variables) {
            Column column = batch.column(variable);
            bytes += 8L * column.ids.length;
            for (int row = 0; column.values != null && row < batch.size; row++) {
                bytes += 4 + Literals.bytes(column.values[row]);
            }
        }
        return bytes;
    }

    /** Writes the size, the weights, and for each variable its ids and then the bytes of each term that has none. */
    private void write(Batch batch) {
        List<byte[]> terms = new ArrayList<>();
        long length = 5 + (variables.length + 1L) * (1 + 8L * batch.size);
        for (int variable : variables) {
            Column column = batch.column(variable);
            for (int row = 0; column.values != null && row < batch.size; row++) {
                if (column.ids[row] == Row.NO_ID) {
                    terms.add(TermCodec.encode(column.computed(row)));
                    length += 4 + terms.get(terms.size() - 1).length;
                }
            }
        }
        byte[] bytes = new byte[Math.toIntExact(length)];
        ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(batch.size);
        putLongs(out, batch.weights, batch.size);
        for (int variable : variables) {
            Column column = batch.columns[variable];
            putLongs(out, column == null ? null : column.ids, batch.size);
        }
        terms.forEach(term -> out.putInt(term.length).put(term));
        lengths.add(out.position());
        positions.add(execution.spillFile().append(bytes, out.position()));
    }

    private static void putLongs(ByteBuffer out, long @Nullable [] longs, int size) {
        out.put(longs == null ? UNBOUND : IDS);
        if (longs != null) {
            out.asLongBuffer().put(longs, 0, size);
            out.position(out.position() + 8 * size);
        }
    }

    public Batch get(int index) {
        execution.meter.check();
        return index < inMemory.size() ? inMemory.get(index) : read(index - inMemory.size());
    }

    private Batch read(int index) {
        ByteBuffer in = execution.spillFile().read(positions.getLong(index), lengths.getInt(index));
        int size = in.getInt();
        long[] weights = getLongs(in, size);
        long[] @Nullable [] ids = new long[variables.length][];
        for (int i = 0; i < variables.length; i++) {
            ids[i] = getLongs(in, size);
        }
        @Nullable Column[] columns = new Column[execution.width];
        for (int i = 0; i < variables.length; i++) {
            long[] column = ids[i];
            columns[variables[i]] =
                    column == null ? null : new Column(column, in.hasRemaining() ? getTerms(in, column) : null);
        }
        return new Batch(size, columns, weights);
    }

    private static long @Nullable [] getLongs(ByteBuffer in, int size) {
        if (in.get() == UNBOUND) {
            return null;
        }
        long[] longs = new long[size];
        in.asLongBuffer().get(longs);
        in.position(in.position() + 8 * size);
        return longs;
    }

    private static @Nullable Value @Nullable [] getTerms(ByteBuffer in, long[] ids) {
        @Nullable Value[] terms = null;
        for (int row = 0; row < ids.length; row++) {
            if (ids[row] == Row.NO_ID) {
                byte[] term = new byte[in.getInt()];
                in.get(term);
                terms = terms == null ? new Value[ids.length] : terms;
                terms[row] = TermCodec.decode(term);
            }
        }
        return terms;
    }
}
