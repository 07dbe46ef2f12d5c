package dev.thence.sparql.exec.spill;

import dev.thence.join.KeyTable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Row;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Spreads rows over spools by the hash of their keys, so that the rows with any one key can be read back together. */
public final class Partitions {
    public static final int COUNT = 32;

    private final Execution execution;
    private final int[] keys;
    private final int[] variables;
    private final int round;
    private final PartitionBuffer[] buffers = new PartitionBuffer[COUNT];

    /**
     * @param round a partition that is still too large is spread again in the next round, which hashes differently
     * @param memory where the rows stay while there is room, or null if they all go to disk
     */
    public Partitions(Execution execution, int[] keys, int[] variables, int round, @Nullable SpoolMemory memory) {
        this.execution = execution;
        this.keys = keys;
        this.variables = variables;
        this.round = round;
        Arrays.setAll(
                buffers,
                each -> new PartitionBuffer(execution, variables, new BatchSpool(execution, variables, memory)));
    }

    public BatchSpool get(int partition) {
        return buffers[partition].flushed();
    }

    public void add(Batch batch) {
        long[] hashes = new long[batch.size];
        for (int key : keys) {
            Column column = batch.resolved(key, execution);
            for (int row = 0; row < batch.size; row++) {
                hashes[row] = KeyTable.mix(
                        hashes[row], column.ids[row] == Row.NO_ID ? hash(column.computed(row)) : column.ids[row]);
            }
        }
        // A counting sort of the rows by partition.
        int[] ends = new int[COUNT + 1];
        for (int row = 0; row < batch.size; row++) {
            hashes[row] = HashCommon.murmurHash3(hashes[row] + round) & (COUNT - 1);
            ends[(int) hashes[row] + 1]++;
        }
        for (int partition = 0; partition < COUNT; partition++) {
            ends[partition + 1] += ends[partition];
        }
        int[] rows = new int[batch.size];
        for (int row = 0; row < batch.size; row++) {
            rows[ends[(int) hashes[row]]++] = row;
        }
        boolean computed = Arrays.stream(variables).anyMatch(variable -> batch.column(variable).values != null);
        for (int partition = 0, from = 0; partition < COUNT; from = ends[partition++]) {
            int to = ends[partition];
            if (!computed) {
                buffers[partition].add(batch, rows, from, to);
            } else if (from < to) {
                get(partition).add(batch.select(Arrays.copyOfRange(rows, from, to), to - from, variables));
            }
        }
    }

    /** The hash is of the text, as it must not depend on the class that holds the term. */
    private static long hash(Value term) {
        return term.stringValue().hashCode();
    }
}
