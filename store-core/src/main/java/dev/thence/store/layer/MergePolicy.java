package dev.thence.store.layer;

import java.util.List;

/** Says when layers are merged. Each row is rewritten a logarithmic number of times, and a stack stays short. */
public final class MergePolicy {
    /** Neighbouring layers are merged unless the lower is this many times heavier. */
    private static final int RATIO = 4;

    private MergePolicy() {}

    /** Where the layers start that are due to be merged with the top one. None below {@code floor} is considered. */
    public static int dueFrom(List<Layer> layers, int floor) {
        int from = layers.size() - 1;
        for (long above = layers.get(from).weight();
                from > floor && layers.get(from - 1).weight() <= RATIO * above; ) {
            above += layers.get(--from).weight();
        }
        return from;
    }

    /** The bytes of unused terms that are not worth rewriting a store for. */
    public static long tolerableGarbage(Snapshot snapshot, Tuning tuning) {
        long bytes = 0;
        for (Layer run : snapshot.layers().subList(0, snapshot.runs())) {
            bytes += run.bytes();
        }
        return Math.max(tuning.logBytes(), bytes) / 4;
    }
}
