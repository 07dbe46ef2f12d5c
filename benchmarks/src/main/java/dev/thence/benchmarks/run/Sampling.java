package dev.thence.benchmarks.run;

import com.google.common.math.Quantiles;
import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Times an action: a warm-up first, then as many runs as fit in a while. Slow actions get fewer of each. */
public final class Sampling {
    private static final double WARM_UP_MILLIS = 150;
    private static final double MEASURE_MILLIS = 450;
    private static final double TURN_MILLIS = 30;
    private static final double SLOW_MILLIS = 3000;

    private Sampling() {}

    public static double millis(Runnable action) {
        long start = System.nanoTime();
        action.run();
        return (System.nanoTime() - start) / 1e6;
    }

    /** One run of a query, with every term of its answer read. */
    static double query(Contender store, String text, Regime regime) {
        return millis(() -> store.read(text, regime));
    }

    /** The median of one short burst of runs. A slow action is run only once. */
    public static double turn(DoubleSupplier trial) {
        List<Double> samples = new ArrayList<>();
        long start = System.nanoTime();
        do {
            samples.add(trial.getAsDouble());
        } while ((System.nanoTime() - start) / 1e6 < TURN_MILLIS);
        return Quantiles.median().compute(samples);
    }

    /** The trial returns its own time, so that it can prepare and clean up outside it. */
    static List<Double> of(DoubleSupplier trial) {
        return of(trial, WARM_UP_MILLIS);
    }

    static List<Double> of(DoubleSupplier trial, double warmUpMillis) {
        List<Double> samples = new ArrayList<>();
        long start = System.nanoTime();
        do {
            double warm = trial.getAsDouble();
            if (warm > SLOW_MILLIS) {
                return List.of(warm);
            }
        } while ((System.nanoTime() - start) / 1e6 < warmUpMillis);
        for (start = System.nanoTime();
                samples.size() < 3 || ((System.nanoTime() - start) / 1e6 < MEASURE_MILLIS && samples.size() < 5000); ) {
            samples.add(trial.getAsDouble());
        }
        return samples;
    }
}
