package dev.thence.sparql.exec.batch;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Shares the work of some operators with spare cores. The input is cut into morsels, each of which goes through its own
 * copy of the operators. The output keeps the order of the input, so it does not depend on who did the work.
 */
public final class Parallel extends Operator {
    /** How many full batches make a morsel. */
    private static final int MORSEL_BATCHES = 2;

    /** A morsel that has given this many batches waits, and the query's own thread goes on with it. */
    private static final int MAX_OUTPUT = 16;

    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final ExecutorService WORKERS = Executors.newFixedThreadPool(
            Math.max(1, CORES - 1),
            new ThreadFactoryBuilder()
                    .setDaemon(true)
                    .setNameFormat("thence-query-%d")
                    .build());

    private final Execution execution;
    private final Function<Execution, Operator> copies;
    private final Deque<Operator> idle = new ArrayDeque<>();
    private final Deque<Morsel> morsels = new ArrayDeque<>();
    private List<Batch> gathered = new ArrayList<>();
    private int gatheredRows;
    private boolean finished;

    /** Whichever thread comes to it first runs it. */
    private final class Morsel implements Runnable {
        final Operator operator;
        final Iterator<Batch> input;
        final Deque<Batch> output = new ArrayDeque<>();
        final FutureTask<?> task = new FutureTask<>(this, this);
        final AtomicBoolean taken = new AtomicBoolean();
        boolean exhausted;

        Morsel(Operator operator, List<Batch> input) {
            this.operator = operator;
            this.input = input.iterator();
            operator.open(execution.emptyRow);
        }

        boolean take() {
            boolean free = taken.compareAndSet(false, true);
            if (free) {
                task.run();
            }
            return free;
        }

        @Override
        public void run() {
            while (!exhausted && output.size() < MAX_OUTPUT) {
                Batch batch = operator.next();
                if (batch != null) {
                    output.add(batch);
                } else if (input.hasNext()) {
                    operator.accept(input.next());
                } else {
                    exhausted = true;
                }
            }
        }

        void await() {
            try {
                Uninterruptibles.getUninterruptibly(task);
            } catch (ExecutionException e) {
                Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
                throw new IllegalStateException(e);
            }
        }
    }

    /**
     * The operators must keep nothing from one batch to the next. The first copy is given, and others are made as
     * needed.
     */
    public Parallel(Execution execution, Operator first, Function<Execution, Operator> copies) {
        this.execution = execution;
        this.copies = copies;
        idle.add(first);
    }

    @Override
    public void open(Batch seed) {
        morsels.clear();
        gathered.clear();
        gatheredRows = 0;
        finished = false;
    }

    @Override
    public void accept(Batch input) {
        gathered.add(input);
        gatheredRows += input.size;
        // The first few small batches go straight through, so that a query that wants few rows does little.
        if (gatheredRows >= MORSEL_BATCHES * execution.batchRows
                || (morsels.isEmpty() && 2 * input.size < execution.batchRows)) {
            cut();
        }
    }

    private void cut() {
        Morsel morsel = new Morsel(idle.isEmpty() ? copies.apply(execution.fork()) : idle.pop(), gathered);
        morsels.add(morsel);
        if (gatheredRows >= execution.batchRows && Execution.running() < CORES) {
            execution.share(WORKERS, morsel::take);
        } else {
            morsel.take();
        }
        gathered = new ArrayList<>();
        gatheredRows = 0;
    }

    @Override
    public void finish() {
        finished = true;
        if (!gathered.isEmpty()) {
            cut();
        }
    }

    @Override
    public @Nullable Batch next() {
        for (Morsel first = morsels.peek(); first != null; first = morsels.peek()) {
            if (!first.task.isDone()) {
                if (!finished && morsels.size() < 3 * CORES) {
                    return null;
                }
                if (morsels.stream().anyMatch(Morsel::take)) {
                    continue;
                }
            }
            first.await();
            if (first.output.isEmpty()) {
                first.run();
            }
            if (!first.output.isEmpty()) {
                return first.output.remove();
            }
            idle.push(morsels.remove().operator);
        }
        return null;
    }
}
