package dev.thence.store.layer;

import dev.thence.quad.SupportCounts;

/**
 * The sizes at which a store changes tactics. They affect speed and heap, never results.
 *
 * @param cacheBytes the heap for blocks read from runs
 * @param workBytes the heap that one large transaction or merge may take for sorting
 * @param heapRows the most rows and terms that a transaction keeps on the heap before it writes a run
 * @param logBytes the size of log at which a commit writes a run instead. A primary's changes may take as much again
 * @param leastFileBytes the size up to which a run is one file
 * @param countLimit the least support count that is kept outside its row
 * @param maxTwins the most equal names that each have all their facts stored. In a larger group only one has
 */
public record Tuning(
        long cacheBytes,
        long workBytes,
        long heapRows,
        long logBytes,
        long leastFileBytes,
        long countLimit,
        int maxTwins) {
    /** A large store is split into about so many files, until each of them takes {@link #MAX_FILE_BYTES}. */
    private static final int FILES = 64;

    private static final long MAX_FILE_BYTES = 1L << 30;

    public Tuning(long cacheBytes, long workBytes, long heapRows, long logBytes) {
        this(cacheBytes, workBytes, heapRows, logBytes, 32 * logBytes, SupportCounts.MAX_COUNT);
    }

    public Tuning(long cacheBytes, long workBytes, long heapRows, long logBytes, long leastFileBytes, long countLimit) {
        this(cacheBytes, workBytes, heapRows, logBytes, leastFileBytes, countLimit, 8);
    }

    public Tuning withMaxTwins(int most) {
        return new Tuning(cacheBytes, workBytes, heapRows, logBytes, leastFileBytes, countLimit, most);
    }

    /** The size at which a file of a store of some size is full. */
    long fileBytes(long storeBytes) {
        // A file takes a megabyte or two however little it holds, which must not raise a small limit.
        return leastFileBytes < 1 << 20
                ? leastFileBytes
                : Math.max(leastFileBytes, Math.min(MAX_FILE_BYTES, storeBytes / FILES));
    }
    /** Shares out the JVM's heap. */
    public static Tuning standard() {
        long heap = Runtime.getRuntime().maxMemory();
        return new Tuning(heap / 5, Math.min(heap / 4, 1L << 30), 100_000, 4L << 20);
    }

    /** For one of many stores in a JVM. They share the cache, and each keeps little else on the heap. */
    public static Tuning amongMany() {
        Tuning alone = standard();
        return new Tuning(
                alone.cacheBytes, alone.workBytes / 4, 10_000, 1 << 18, alone.leastFileBytes, alone.countLimit);
    }
}
