package dev.thence.sparql.exec.batch;

import dev.thence.sparql.budget.Budget;
import org.jspecify.annotations.Nullable;

/** Runs the operators of one plan. It loops where a tree would recurse, so a plan may have thousands of them. */
public final class Pipeline extends Operator {
    private final Operator[] stages;
    private final Profile.Actual @Nullable [] actuals;
    private final Budget.Meter meter;

    /** The stage to ask next. All those after it have nothing to give. */
    private int level;

    /** The stages before this one will give no more. */
    private int floor;

    private boolean ended;
    private boolean floorFinished;

    public Pipeline(Operator[] stages, Profile.Actual @Nullable [] actuals, Budget.Meter meter) {
        this.stages = stages;
        this.actuals = actuals;
        this.meter = meter;
    }

    @Override
    public void open(Batch seed) {
        for (Operator stage : stages) {
            stage.open(seed);
        }
        level = 0;
        floor = 0;
        ended = false;
        floorFinished = false;
    }

    @Override
    public void accept(Batch input) {
        if (floor == 0) {
            give(0, input);
        }
    }

    @Override
    public void finish() {
        ended = true;
    }

    @Override
    public @Nullable Batch next() {
        while (floor < stages.length) {
            Batch output = take();
            if (output != null && level == stages.length - 1) {
                return output;
            } else if (output != null) {
                give(level + 1, output);
            } else if (stages[level].isSatisfied() || (level == floor && floorFinished)) {
                floor = ++level;
                floorFinished = false;
            } else if (level > floor) {
                level--;
            } else if (floor > 0 || ended) {
                floorFinished = true;
                stages[floor].finish();
            } else {
                return null;
            }
        }
        return null;
    }

    private void give(int stage, Batch input) {
        level = stage;
        long start = actuals == null ? 0 : System.nanoTime();
        stages[stage].accept(input);
        if (actuals != null) {
            actuals[stage].add(null, System.nanoTime() - start);
        }
    }

    private @Nullable Batch take() {
        long start = actuals == null ? 0 : System.nanoTime();
        Batch output = stages[level].next();
        if (output != null && output.size > 32) {
            meter.check();
        } else {
            meter.tick();
        }
        if (actuals != null) {
            actuals[level].add(output, System.nanoTime() - start);
        }
        return output;
    }
}
