package dev.thence.sparql.exec.join;

import static java.util.Objects.requireNonNull;

import dev.thence.join.BloomFilter;
import dev.thence.join.IdSet;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.batch.Subplans;
import dev.thence.sparql.exec.spill.Partitions;
import dev.thence.sparql.plan.Operation;
import dev.thence.sparql.plan.Plan;
import dev.thence.term.Ids;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntBiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan once into a {@link JoinTable}, and looks each row up in it. A table that is too large makes it a
 * {@link GraceJoin}, and an input that is far smaller than was estimated makes it a {@code Seek}.
 */
public final class HashJoin extends Operator {
    private final Execution execution;
    private final Operation.HashJoin join;
    private final JoinTable.Shape shape;
    private final Operator build;
    private final Subplans subplans;
    private final RequiredOutput required;
    private final MemoryReservation memory;
    private final int[] builtVariables;
    private final int[] probedVariables;
    private final double expected;

    /** The input that has come and is not yet joined. */
    private final Deque<Batch> waiting = new ArrayDeque<>();

    private long waitingRows;
    private boolean finished;
    private Batch seed;
    /** What the other plan starts from. */
    private Batch buildInput;

    private @Nullable Operator seeks;
    private @Nullable JoinTable table;
    private @Nullable Partitions built;
    private @Nullable Partitions probed;
    private Supplier<@Nullable Batch> output = () -> null;

    public HashJoin(Execution execution, Operation.HashJoin join, RequiredOutput required, Subplans subplans) {
        this.execution = execution;
        this.join = join;
        this.required = required;
        this.subplans = subplans;
        this.shape = new JoinTable.Shape(
                join.mode(), join.keys(), join.loose(), join.overlap(), join.built(), hasUniqueKeys(join), required);
        VarSet kept = join.keys();
        for (int variable : shape.payload) {
            kept = kept.with(variable);
        }
        boolean counts =
                required.counts() && (join.mode() == Operation.Mode.INNER || join.mode() == Operation.Mode.LEFT);
        this.build = subplans.assemble(join.build(), new RequiredOutput(kept, counts), !join.seeded())
                .operator();
        this.builtVariables = kept.numbers();
        this.probedVariables =
                required.variables().union(join.keys()).union(join.loose()).numbers();
        List<Plan.Node> nodes = join.build().nodes();
        this.expected = nodes.isEmpty() ? 1 : nodes.get(nodes.size() - 1).rows();
        this.memory = new MemoryReservation(execution);
        this.seed = execution.emptyRow;
        this.buildInput = seed;
    }

    /** A triple pattern matches once for each binding of its variables. */
    private static boolean hasUniqueKeys(Operation.HashJoin join) {
        return join.build().nodes().size() == 1
                && join.build().nodes().get(0).operation() instanceof Operation.Seek seek
                && seek.mode() == Operation.Mode.INNER
                && join.keys().containsAll(seek.pattern().scope().possible());
    }

    @Override
    public void open(Batch newSeed) {
        seed = newSeed;
        buildInput = newSeed;
        if (join.seeded() || join.reduced()) {
            table = null;
            built = null;
        }
        waiting.clear();
        waitingRows = 0;
        finished = false;
        probed = null;
        seeks = null;
        output = () -> null;
    }

    /** Until it is opened again, has the other plan start from these rows in place of the seed. */
    void buildFrom(Batch rows) {
        buildInput = rows;
    }

    @Override
    public void accept(Batch input) {
        waiting.add(input);
        waitingRows += input.size;
        if (table == null
                && built == null
                && !((isBetterBySeeks() || (join.reduced() && waitingRows < expected))
                        && memory.fits(32L * waitingRows * probedVariables.length))) {
            build(UnaryOperator.identity(), expected);
        }
    }

    @Override
    public void finish() {
        finished = true;
        if (table != null || built != null || waiting.isEmpty()) {
            return;
        }
        if (isBetterBySeeks()) {
            seeks = subplans.seeks(requireNonNull(join.fallback()).seek(), required, waitingRows);
            seeks.open(seed);
        } else {
            build(shape.keys.length > 1 ? reductionByKey() : reduction(), Math.min(expected, (double) waitingRows));
        }
    }

    private boolean isBetterBySeeks() {
        return join.fallback() != null && waitingRows < join.fallback().rows();
    }

    /**
     * With all the input at hand, a bit set of its terms for one shared variable drops the other side's rows that
     * cannot match.
     */
    private UnaryOperator<@Nullable Batch> reduction() {
        int variable = (shape.keys.length > 0 ? shape.keys : shape.loose)[0];
        IdSet wanted = new IdSet(execution.dictionary.end());
        for (Batch input : waiting) {
            long[] ids = input.resolved(variable, execution).ids;
            for (int row = 0; row < input.size; row++) {
                wanted.add(ids[row]);
            }
        }
        if (!wanted.add(Ids.NONE)) {
            return UnaryOperator.identity();
        }
        return keeping((batch, kept) -> wanted.select(batch.resolved(variable, execution).ids, batch.size, true, kept));
    }

    /** The same for a key of several variables, whose combinations may be rare though each term alone is common. */
    private UnaryOperator<@Nullable Batch> reductionByKey() {
        BloomFilter wanted = new BloomFilter(waitingRows);
        waiting.forEach(input -> wanted.add(keyColumns(input), input.size));
        return keeping((batch, kept) -> wanted.select(keyColumns(batch), batch.size, kept));
    }

    /** The selection lists the rows to keep, and gives their number. */
    private UnaryOperator<@Nullable Batch> keeping(ToIntBiFunction<Batch, int[]> selection) {
        return batch -> {
            int[] kept = new int[batch.size];
            int count = selection.applyAsInt(batch, kept);
            return count == 0 ? null : batch.select(kept, count, builtVariables);
        };
    }

    private long[][] keyColumns(Batch batch) {
        long[][] columns = new long[shape.keys.length][];
        Arrays.setAll(columns, i -> batch.resolved(shape.keys[i], execution).ids);
        return columns;
    }

    private void build(UnaryOperator<@Nullable Batch> reduction, double expectedRows) {
        JoinTable rows = new JoinTable(execution, shape, expectedRows);
        if (!memory.fits(rows.bytes())) {
            // It must then grow with its rows, which may be far fewer than expected.
            rows = new JoinTable(execution, shape, 0);
        }
        build.run(seed, buildInput);
        for (Batch batch = build.next(); batch != null; batch = build.next()) {
            Batch kept = reduction.apply(batch);
            if (kept != null) {
                rows.add(kept);
                if (!memory.fits(rows.bytes())) {
                    spill();
                    return;
                }
            }
        }
        table = rows.seal();
    }

    /** Starts again, as the table may have kept only a digest of its rows. */
    private void spill() {
        memory.release();
        Partitions partitions = new Partitions(execution, shape.keys, builtVariables, 0, null);
        build.run(seed, buildInput);
        for (Batch batch = build.next(); batch != null; batch = build.next()) {
            partitions.add(batch);
        }
        built = partitions;
    }

    @Override
    public @Nullable Batch next() {
        Batch batch = output.get();
        while (batch == null && seeks != null && !waiting.isEmpty()) {
            seeks.accept(waiting.remove());
            if (waiting.isEmpty()) {
                seeks.finish();
            }
            output = seeks::next;
            batch = output.get();
        }
        while (batch == null && table != null && !waiting.isEmpty()) {
            output = table.probe(waiting.remove());
            batch = output.get();
        }
        while (built != null && !waiting.isEmpty()) {
            probed = probed == null ? new Partitions(execution, shape.keys, probedVariables, 0, null) : probed;
            probed.add(waiting.remove());
        }
        if (finished && built != null && probed != null) {
            output = new GraceJoin(execution, shape, built, probed, memory);
            probed = null;
            batch = output.get();
        }
        return batch;
    }

    @Override
    public boolean isSatisfied() {
        return table != null
                && table.isEmpty()
                && (join.mode() == Operation.Mode.INNER || join.mode() == Operation.Mode.SEMI);
    }
}
