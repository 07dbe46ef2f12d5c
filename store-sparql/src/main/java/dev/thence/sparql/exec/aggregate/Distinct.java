package dev.thence.sparql.exec.aggregate;

import dev.thence.join.IdSet;
import dev.thence.join.KeyTable;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.KeyNumbering;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.spill.BatchSpool;
import dev.thence.sparql.exec.spill.Partitions;
import dev.thence.sparql.exec.spill.SpoolMemory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives the first row with each key, as it comes. Once its table is full, rows with new keys wait on disk. They are
 * compared a partition at a time, and those that are first are then given in their order.
 *
 * <p>Where nothing is gained by giving rows early, they start to wait as soon as the table outgrows the processor's cache,
 * and stay in memory while there is room.
 */
public final class Distinct extends Operator {
    private final Execution execution;
    private final int[] variables;
    private final int[] carried;
    private final double expected;
    private final boolean drained;
    private final MemoryReservation memory;
    private final SpoolMemory waitingMemory;
    private @Nullable KeyNumbering seen;
    private @Nullable IdSet seenIds;
    private @Nullable Batch output;
    private @Nullable BatchSpool waiting;

    /**
     * The keys of the rows that wait. In place of its weight, each has its row's position among them, from 1. A key with 0
     * has been given already.
     */
    private @Nullable Partitions waitingKeys;

    private long waitingRows;
    private @Nullable Bits firsts;
    private int nextBatch;
    private long nextRow;

    /** It is {@code drained} if a later operator, such as a sort, reads all of its rows before it gives any. */
    public Distinct(Execution execution, VarSet variables, RequiredOutput required, double expected, boolean drained) {
        this.drained = drained;
        this.waitingMemory = new SpoolMemory(execution);
        this.execution = execution;
        this.variables = variables.numbers();
        this.carried = required.variables().numbers();
        this.expected = expected;
        this.memory = new MemoryReservation(execution);
    }

    @Override
    public void open(Batch seed) {
        seen = null;
        seenIds = null;
        output = null;
        waiting = null;
        waitingKeys = null;
        firsts = null;
        waitingRows = 0;
        waitingMemory.release();
    }

    @Override
    public void accept(Batch input) {
        KeyNumbering keys =
                seen == null ? new KeyNumbering(execution, variables, variables.length == 1 ? 0 : expected) : seen;
        seen = keys;
        if (variables.length == 1 && seenIds == null) {
            seenIds = new IdSet(execution.dictionary.end());
        }
        int[] rows = new int[input.size];
        int count = unseen(keys, input, rows, waiting == null);
        Batch fresh = count == 0 ? null : input.select(rows, count, carried).weighted(null);
        if (waiting == null || waitingKeys == null) {
            output = fresh;
            boolean fits = memory.fits(keys.bytes() + (seenIds == null ? 0 : seenIds.bytes()));
            if (!fits || (drained && keys.exceedsCache())) {
                waiting = new BatchSpool(execution, carried, fits ? waitingMemory : null);
                waitingKeys = new Partitions(execution, variables, variables, 0, fits ? waitingMemory : null);
                if (fits) {
                    handOver(keys, waitingKeys);
                }
            }
        } else if (fresh != null) {
            waiting.add(fresh);
            long[] positions = new long[count];
            for (int i = 0; i < count; i++) {
                positions[i] = waitingRows + i + 1;
            }
            waitingKeys.add(input.select(rows, count, variables).weighted(positions));
            waitingRows += count;
        }
    }

    /** Puts the keys that have been given into the partitions too, so that later rows need not be looked up twice. */
    private void handOver(KeyNumbering keys, Partitions partitions) {
        for (int from = 0; from < keys.size(); from += execution.batchRows) {
            int count = Math.min(execution.batchRows, keys.size() - from);
            @Nullable Column[] columns = new Column[execution.width];
            keys.copy(from, count, columns);
            partitions.add(new Batch(count, columns, new long[count]));
        }
        seen = new KeyNumbering(execution, variables, 0);
    }

    /** Lists the rows whose keys the table lacks, and gives their number. */
    private int unseen(KeyNumbering keys, Batch input, int[] rows, boolean adding) {
        int count = 0;
        if (seenIds != null) {
            long[] ids = keys.ids(input, adding)[0];
            for (int row = 0; row < input.size; row++) {
                rows[count] = row;
                count += (adding ? seenIds.add(ids[row]) : !seenIds.contains(ids[row])) ? 1 : 0;
            }
            return count;
        }
        int before = keys.size();
        if (before == 0 && !adding) {
            Arrays.setAll(rows, row -> row);
            return input.size;
        }
        int[] numbers = adding ? keys.add(input) : keys.find(input);
        for (int row = 0; row < input.size; row++) {
            rows[count] = row;
            count += numbers[row] == (adding ? before + count : KeyTable.ABSENT) ? 1 : 0;
        }
        return count;
    }

    @Override
    public void finish() {
        seen = null;
        seenIds = null;
        memory.release();
        if (waitingKeys != null) {
            firsts = new Bits(waitingRows + 1);
            markFirsts(waitingKeys, firsts, 1);
            waitingKeys = null;
            nextBatch = 0;
            nextRow = 0;
        }
    }

    private void markFirsts(Partitions partitions, Bits marks, int round) {
        for (int partition = 0; partition < Partitions.COUNT; partition++) {
            Partitions overflow = markFirsts(partitions.get(partition), marks, round);
            memory.release();
            if (overflow != null) {
                markFirsts(overflow, marks, round + 1);
            }
        }
    }

    /** Gives the rows that there was no room for, if any. */
    private @Nullable Partitions markFirsts(BatchSpool spool, Bits marks, int round) {
        KeyNumbering keys = new KeyNumbering(execution, variables, 0);
        Partitions overflow = null;
        for (int i = 0; i < spool.batches(); i++) {
            Batch batch = spool.get(i);
            int[] rows = new int[batch.size];
            int count = unseen(keys, batch, rows, overflow == null);
            if (overflow != null) {
                overflow.add(batch.select(rows, count, variables));
                continue;
            }
            for (int first = 0; first < count; first++) {
                marks.set(batch.weight(rows[first]));
            }
            overflow = memory.fits(keys.bytes()) || i + 1 == spool.batches()
                    ? null
                    : new Partitions(execution, variables, variables, round, null);
        }
        return overflow;
    }

    @Override
    public @Nullable Batch next() {
        Batch batch = output;
        output = null;
        while (batch == null && firsts != null && waiting != null && nextBatch < waiting.batches()) {
            Batch all = waiting.get(nextBatch++);
            int[] rows = new int[all.size];
            int count = 0;
            for (int row = 0; row < all.size; row++) {
                rows[count] = row;
                count += firsts.get(++nextRow) ? 1 : 0;
            }
            batch = count == 0 ? null : all.select(rows, count, carried);
        }
        if (batch == null && firsts != null) {
            waiting = null;
            waitingMemory.release();
        }
        return batch;
    }

    @Override
    public boolean isSatisfied() {
        return variables.length == 0 && seen != null;
    }

    /** A bit for each row that waits. There may be more of them than a {@code BitSet} holds. */
    private static final class Bits {
        private final long[] words;

        Bits(long length) {
            words = new long[Math.toIntExact((length >>> 6) + 1)];
        }

        void set(long bit) {
            words[(int) (bit >>> 6)] |= 1L << bit;
        }

        boolean get(long bit) {
            return (words[(int) (bit >>> 6)] >>> bit & 1) != 0;
        }
    }
}
