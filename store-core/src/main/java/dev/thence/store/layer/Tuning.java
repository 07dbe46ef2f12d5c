package dev.thence.store.layer;

/**
 * The sizes at which a store changes tactics. They affect speed and heap, never results.
 *
 * @param cacheBytes the heap for blocks read from runs
 * @param workBytes the heap that one large transaction or merge may take for sorting
 * @param heapRows the most rows and terms that a transaction keeps on the heap before it writes a run
 * @param logBytes the size of log at which a commit writes a run instead. A primary's changes may take as much again
 */
public record Tuning(long cacheBytes, long workBytes, long heapRows, long logBytes) {
    /** Shares out the JVM's heap. */
    public static Tuning standard() {
        long heap = Runtime.getRuntime().maxMemory();
        return new Tuning(heap / 5, Math.min(heap / 4, 1L << 30), 100_000, 4L << 20);
    }

    /** For one of many stores in a JVM. They share the cache, and each keeps little else on the heap. */
    public static Tuning amongMany() {
        Tuning alone = standard();
        return new Tuning(alone.cacheBytes, alone.workBytes / 4, 10_000, 1 << 18);
    }
}
