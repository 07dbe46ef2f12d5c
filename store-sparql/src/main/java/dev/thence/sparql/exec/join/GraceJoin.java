package dev.thence.sparql.exec.join;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.spill.BatchSpool;
import dev.thence.sparql.exec.spill.Partitions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins two sides that are on disk, one partition after another. A partition that is still too large, as where one key
 * has a great many rows, is taken in parts, and the other side is read once for each.
 */
final class GraceJoin implements Supplier<@Nullable Batch> {
    private final Execution execution;
    private final JoinTable.Shape shape;
    private final Partitions built;
    private final Partitions probed;
    private final MemoryReservation memory;
    private final List<boolean[]> matched = new ArrayList<>();
    private int partition;
    private int nextBuilt;
    private int nextProbed;
    private @Nullable JoinTable part;
    private Supplier<@Nullable Batch> output = () -> null;

    GraceJoin(
            Execution execution, JoinTable.Shape shape, Partitions built, Partitions probed, MemoryReservation memory) {
        this.execution = execution;
        this.shape = shape;
        this.built = built;
        this.probed = probed;
        this.memory = memory;
    }

    @Override
    public @Nullable Batch get() {
        Batch batch = output.get();
        for (; batch == null && partition < Partitions.COUNT; batch = output.get()) {
            BatchSpool inputs = probed.get(partition);
            boolean last = nextBuilt == built.get(partition).batches();
            if (part != null && nextProbed < inputs.batches()) {
                Batch input = inputs.get(nextProbed);
                if (nextProbed == matched.size()) {
                    matched.add(new boolean[input.size]);
                }
                output = part.probe(input, matched.get(nextProbed++), last);
            } else if (inputs.batches() == 0 || (part != null && last)) {
                partition++;
                part = null;
                nextBuilt = 0;
                matched.clear();
                memory.release();
            } else {
                part = readPart(built.get(partition));
                nextProbed = 0;
            }
        }
        return batch;
    }

    private JoinTable readPart(BatchSpool rows) {
        JoinTable table = new JoinTable(execution, shape, 0);
        for (boolean room = true; room && nextBuilt < rows.batches(); room = memory.fits(table.bytes())) {
            table.add(rows.get(nextBuilt++));
        }
        return table.seal();
    }
}
