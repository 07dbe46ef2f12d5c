package dev.thence.storage;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ranges of keys in which a table and those below it, read together, have only tombstones. A cursor that has passed many
 * tombstones one by one notes their range here, so that later cursors jump over it. An instance never changes.
 */
final class RemovedRanges {
    static final RemovedRanges NONE = new RemovedRanges(List.of(), new TreeMap<>(Arrays::compare));

    private static final int MAX_RANGES = 256;

    /** The tables below, as the ranges hold for no others. They are held weakly, since a merge may replace them. */
    private final List<WeakReference<Table>> below;

    /** From the first key of each range to its last. */
    private final NavigableMap<long[], long[]> ranges;

    private RemovedRanges(List<WeakReference<Table>> below, NavigableMap<long[], long[]> ranges) {
        this.below = below;
        this.ranges = ranges;
    }

    private boolean holdsFor(TableCursor[] parts, int top) {
        boolean same = below.size() == top;
        for (int part = 0; same && part < top; part++) {
            same = below.get(part).refersTo(parts[part].table);
        }
        return same;
    }

    /** The last key of a range that has a key in it, or null. The ranges are those of one of a cursor's parts. */
    long @Nullable [] endAround(long[] key, TableCursor[] parts, int top) {
        Map.Entry<long[], long[]> range = ranges.floorEntry(key);
        return range != null && Arrays.compare(key, range.getValue()) < 0 && holdsFor(parts, top)
                ? range.getValue()
                : null;
    }

    /** These ranges and one more, which replaces those that start within it. */
    RemovedRanges with(long[] first, long[] last, TableCursor[] parts, int top) {
        NavigableMap<long[], long[]> all = new TreeMap<>(holdsFor(parts, top) ? ranges : NONE.ranges);
        all.subMap(first, true, last, true).values().removeIf(end -> Arrays.compare(end, last) <= 0);
        if (all.size() == MAX_RANGES) {
            all.pollLastEntry();
        }
        all.putIfAbsent(first, last);
        return new RemovedRanges(
                Stream.of(parts)
                        .limit(top)
                        .map(part -> new WeakReference<>(part.table))
                        .toList(),
                all);
    }
}
