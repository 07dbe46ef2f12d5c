package dev.thence.spark.task;

import dev.thence.storage.sort.SummingBuffer;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Bloom filter of some keys. It lets the tasks that scan a table pass over nearly all the rows that a small change
 * does not concern, and so saves shuffling the table.
 */
public final class KeyFilter implements RowRdd.Tally<KeyFilter> {
    /** At worst, about one in so many other keys passes. */
    public static final int PASSES_ONE_IN = 200;

    private static final long serialVersionUID = 1;

    /** Iceberg uses no longer list of values to skip files. */
    private static final int MAX_FIRST_KEYS = 200;

    /** This is 32 MB. */
    private static final int MAX_WORDS = 1 << 22;

    /** Four bits of one word stand for a key, so that a test reads memory once. */
    private final long[] words;

    private final LongOpenHashSet firstKeys = new LongOpenHashSet();

    private KeyFilter(long keys) {
        words = new long[(int) Long.highestOneBit(Math.min(MAX_WORDS, Math.max(1024, 2 * keys)))];
    }

    /** A filter of the keys of some rows, or null if they may be too many for one. */
    public static @Nullable KeyFilter of(Cluster cluster, RowRdd rows, long atMost) {
        return atMost > cluster.size(Cluster.Size.FILTER_KEYS) ? null : rows.tally(() -> new KeyFilter(atMost));
    }

    private static long hash(long k0, long k1, long k2, long k3) {
        return HashCommon.murmurHash3(SummingBuffer.hash(k0, k1, k2) + k3);
    }

    private static long bits(long hash) {
        return 1L << (hash >>> 58) | 1L << (hash >>> 52) | 1L << (hash >>> 46) | 1L << (hash >>> 40);
    }

    @Override
    public void add(long k0, long k1, long k2, long k3, long value) {
        long hash = hash(k0, k1, k2, k3);
        words[(int) hash & (words.length - 1)] |= bits(hash);
        if (firstKeys.size() <= MAX_FIRST_KEYS) {
            firstKeys.add(k0);
        }
    }

    public boolean mayHave(long k0, long k1, long k2, long k3) {
        long hash = hash(k0, k1, k2, k3);
        return (~words[(int) hash & (words.length - 1)] & bits(hash)) == 0;
    }

    /** The values that the first column of the keys has, or null if they are many. */
    public @Nullable LongSet firstKeys() {
        return firstKeys.size() > MAX_FIRST_KEYS ? null : firstKeys;
    }

    @Override
    public KeyFilter merge(KeyFilter other) {
        Arrays.setAll(words, i -> words[i] | other.words[i]);
        if (firstKeys.size() <= MAX_FIRST_KEYS) {
            firstKeys.addAll(other.firstKeys);
        }
        return this;
    }
}
