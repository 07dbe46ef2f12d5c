package dev.thence.sparql.exec.aggregate;

import dev.thence.join.KeyTable;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Lists;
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
import dev.thence.sparql.plan.Operation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Groups in a hash table. Once that outgrows the processor's cache, or the heap, the rows of further groups are
 * partitioned, and are grouped a partition at a time. They wait in memory while there is room, and then on disk.
 */
public final class Group extends Operator {
    private record Waiting(BatchSpool rows, int round) {}

    private final Execution execution;
    private final int[] variables;
    private final int[] read;
    private final double expected;
    private final List<Aggregation> aggregations;
    private final MemoryReservation memory;
    private final SpoolMemory waitingMemory;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private KeyNumbering keys;
    private @Nullable Partitions overflow;
    private int round;
    private boolean finished;
    private int nextGroup;

    public Group(Execution execution, Operation.Group group, double expected) {
        this.execution = execution;
        this.variables = VarSet.of(group.keys()).numbers();
        this.read = required(group).variables().numbers();
        this.expected = expected;
        this.aggregations = Lists.map(group.aggregates(), aggregate -> new Aggregation(execution, aggregate));
        this.memory = new MemoryReservation(execution);
        this.waitingMemory = new SpoolMemory(execution);
        this.keys = new KeyNumbering(execution, variables, 0);
    }

    public static RequiredOutput required(Operation.Group group) {
        VarSet read = VarSet.of(group.keys());
        boolean counts = false;
        for (Aggregate aggregate : group.aggregates()) {
            read = read.union(Aggregation.reads(aggregate));
            counts |= Aggregation.counts(aggregate);
        }
        return new RequiredOutput(read, counts);
    }

    @Override
    public void open(Batch seed) {
        waiting.clear();
        waitingMemory.release();
        finished = false;
        round = 0;
        clear(expected);
        if (variables.length == 0) {
            keys.add(execution.emptyRow);
            aggregations.forEach(each -> each.ensure(1));
        }
    }

    private void clear(double groups) {
        keys = new KeyNumbering(execution, variables, groups);
        aggregations.forEach(Aggregation::clear);
        overflow = null;
        nextGroup = 0;
        memory.release();
    }

    @Override
    public void accept(Batch input) {
        if (overflow == null) {
            aggregate(input, keys.add(input));
            return;
        }
        int[] numbers = keys.find(input);
        int[] own = new int[input.size];
        int[] others = new int[input.size];
        int owned = 0;
        for (int row = 0; row < input.size; row++) {
            int number = numbers[row];
            others[row - owned] = row;
            own[owned] = row;
            numbers[owned] = number;
            owned += number == KeyTable.ABSENT ? 0 : 1;
        }
        if (owned < input.size) {
            overflow.add(input.select(others, input.size - owned, read));
        }
        if (owned > 0) {
            aggregate(input.select(own, owned, read), numbers);
        }
    }

    private void aggregate(Batch input, int[] groups) {
        long bytes = keys.bytes();
        for (Aggregation aggregation : aggregations) {
            aggregation.ensure(keys.size());
            aggregation.add(input, groups);
            bytes += aggregation.bytes();
        }
        if (overflow != null || variables.length == 0) {
            memory.require(bytes);
        } else if (!memory.fits(bytes)) {
            overflow = new Partitions(execution, variables, read, round, null);
        } else if (round == 0 && keys.exceedsCache()) {
            overflow = new Partitions(execution, variables, read, round, waitingMemory);
        }
    }

    @Override
    public void finish() {
        finished = true;
        for (int partition = 0; overflow != null && partition < Partitions.COUNT; partition++) {
            if (overflow.get(partition).batches() > 0) {
                waiting.push(new Waiting(overflow.get(partition), round + 1));
            }
        }
    }

    @Override
    public @Nullable Batch next() {
        if (!finished) {
            return null;
        }
        if (nextGroup == keys.size()) {
            clear(0);
            Waiting partition = waiting.poll();
            if (partition == null) {
                waitingMemory.release();
                return null;
            }
            round = partition.round;
            for (int i = 0; i < partition.rows.batches(); i++) {
                accept(partition.rows.get(i));
            }
            finish();
        }
        int count = Math.min(execution.batchRows, keys.size() - nextGroup);
        @Nullable Column[] columns = new Column[execution.width];
        keys.copy(nextGroup, count, columns);
        aggregations.forEach(each -> each.copy(nextGroup, count, columns));
        nextGroup += count;
        return new Batch(count, columns, null);
    }
}
