package dev.thence.sparql.exec.spill;

import dev.thence.join.KeyTable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Row;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;

/** Spreads rows over spools by the hash of their keys, so that the rows with any one key can be read back together. */
public final class Partitions {
    public static final int COUNT = 32;

    private final Execution execution;
    private final int[] keys;
    private final int[] variables;
    private final int round;
    private final BatchSpool[] spools = new BatchSpool[COUNT];

    /** A partition that is still too large is spread again in the next round, which hashes differently. */
    public Partitions(Execution execution, int[] keys, int[] variables, int round) {
        this.execution = execution;
        this.keys = keys;
        this.variables = variables;
        this.round = round;
        Arrays.setAll(spools, each -> new BatchSpool(execution, variables));
    }

    public BatchSpool get(int partition) {
        return spools[partition];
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
        int[][] rows = new int[COUNT][batch.size];
        int[] counts = new int[COUNT];
        for (int row = 0; row < batch.size; row++) {
            int partition = (int) HashCommon.murmurHash3(hashes[row] + round) & (COUNT - 1);
            rows[partition][counts[partition]++] = row;
        }
        for (int partition = 0; partition < COUNT; partition++) {
            if (counts[partition] > 0) {
                spools[partition].add(batch.select(rows[partition], counts[partition], variables));
            }
        }
    }

    /** The hash is of the text, as it must not depend on the class that holds the term. */
    private static long hash(Value term) {
        return term.stringValue().hashCode();
    }
}
