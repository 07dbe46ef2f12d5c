package dev.thence.sparql.exec.aggregate;

import dev.thence.join.IdSet;
import dev.thence.join.KeyTable;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.KeyNumbering;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.spill.BatchSpool;
import dev.thence.sparql.exec.spill.Partitions;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the first row with each key, as it comes. Once its table is full, rows with new keys wait on disk. They are
 * compared a partition at a time, and those that are first are then given in their order.
 */
public final class Distinct extends Operator {
    private final Execution execution;
    private final int[] variables;
    private final int[] carried;
    private final double expected;
    private final MemoryReservation memory;
    private @Nullable KeyNumbering seen;
    private @Nullable IdSet seenIds;
    private @Nullable Batch output;
    private @Nullable BatchSpool waiting;

    /** The keys of the rows that wait. In place of its weight, each has its row's position among them. */
    private @Nullable Partitions waitingKeys;

    private long waitingRows;
    private @Nullable Bits firsts;
    private int nextBatch;
    private long nextRow;

    public Distinct(Execution execution, VarSet variables, RequiredOutput required, double expected) {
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
            if (!memory.fits(keys.bytes() + (seenIds == null ? 0 : seenIds.bytes()))) {
                waiting = new BatchSpool(execution, carried);
                waitingKeys = new Partitions(execution, variables, variables, 0);
            }
        } else if (fresh != null) {
            waiting.add(fresh);
            waitingKeys.add(input.select(rows, count, variables)
                    .weighted(LongStream.range(waitingRows, waitingRows + count).toArray()));
            waitingRows += count;
        }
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
            firsts = new Bits(waitingRows);
            markFirsts(waitingKeys, firsts, 1);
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
            Arrays.stream(rows, 0, count).forEach(row -> marks.set(batch.weight(row)));
            overflow = memory.fits(keys.bytes()) || i + 1 == spool.batches()
                    ? null
                    : new Partitions(execution, variables, variables, round);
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
                count += firsts.get(nextRow++) ? 1 : 0;
            }
            batch = count == 0 ? null : all.select(rows, count, carried);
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
