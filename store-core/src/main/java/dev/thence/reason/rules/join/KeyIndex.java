package dev.thence.reason.rules.join;

import dev.thence.geometry.Box;
import dev.thence.geometry.Reach;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import dev.thence.storage.sort.Sorter;
import dev.thence.term.xsd.EqualityKeys;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The facts that match a pattern, by the hash of a value that is computed from them, or by where a geometry lies: the build side of a hash join, in
 * a table that may be larger than the heap. It only narrows the search. The plan's own body literals still judge each
 * fact that it gives.
 */
final class KeyIndex {
    private static final int HASH_BITS = 40;

    private final BodyLiteral.Match pattern;
    private final List<Integer> bound;

    private final @Nullable Reach reach;
    private final GridKeys grid = new GridKeys();

    /** Its rows are a key, then a triple. */
    private final Table table;

    /**
     * @param plan starts with the pattern, and binds the key's inputs
     * @param bound the pattern's slots that a probe knows. They are hashed too, so no probe gives more than a seek would
     * @param reach null unless the values are geometries, which are then wanted if they lie within it
     */
    KeyIndex(RuleJoin join, BodyLiteral[] plan, BodyLiteral.Compute key, List<Integer> bound, @Nullable Reach reach) {
        this.reach = reach;
        this.pattern = (BodyLiteral.Match) plan[0];
        this.bound = bound;
        Sorter rows = join.tempTables().sorter();
        join.solve(plan, 0, 0, rank -> {
            Value value = join.value(key);
            long[] slots = join.slots;
            for (long found : reach == null ? hashes(value, EqualityKeys.Side.RIGHT, slots) : cells(value, join)) {
                rows.add(found, slots[pattern.s()], slots[pattern.p()], slots[pattern.o()], 1);
            }
            return true;
        });
        table = join.tempTables().table(rows.sorted(), rows.size());
    }

    /**
     * Binds the pattern to each fact whose key may be that of a probe, for as long as the rest of the search wants
     * more.
     */
    boolean probe(RuleJoin join, BodyLiteral.Compute key, BooleanSupplier rest) {

        long s = join.slots[pattern.s()];
        long p = join.slots[pattern.p()];
        long o = join.slots[pattern.o()];
        Cursor row = new TableCursor(table);
        boolean going = true;
        LongList ranges = ranges(join.value(key), join);
        for (int i = 0; i < ranges.size(); i += 2) {
            for (row.seek(ranges.getLong(i), 0, 0, 0); going && row.k0 <= ranges.getLong(i + 1); row.next()) {
                going = !join.bind(pattern, row.k1, row.k2, row.k3) || rest.getAsBoolean();
                join.reset(pattern, s, p, o);
            }
        }
        return going;
    }

    /** Pairs of a first and a last key. */
    private LongList ranges(@Nullable Value value, RuleJoin join) {
        LongList ranges = new LongArrayList();
        if (reach == null) {
            for (long hash : hashes(value, EqualityKeys.Side.LEFT, join.slots)) {
                ranges.add(hash);
                ranges.add(hash);
            }
        } else {
            geometry(value)
                    .ifPresent(known ->
                            reach.around(known, join.cancellation()).forEach(window -> grid.addRanges(window, ranges)));
        }
        return ranges;
    }

    private long[] cells(@Nullable Value value, RuleJoin join) {
        return geometry(value).stream()
                .mapToLong(each -> grid.keyOf(Box.of(each, join.cancellation())))
                .toArray();
    }

    private static Optional<GeometryValue> geometry(@Nullable Value value) {
        try {
            return Optional.ofNullable(value).map(GeometryValue::of);
        } catch (GeometryException none) {
            return Optional.empty();
        }
    }

    /** None, if there is no value. */
    private long[] hashes(@Nullable Value value, EqualityKeys.Side side, long[] slots) {
        long[] keys = new long[EqualityKeys.MAX];
        long[] hashes = new long[value == null ? 0 : EqualityKeys.of(value, side, keys)];
        for (int i = 0; i < hashes.length; i++) {
            long hash = keys[i];
            for (int slot : bound) {
                hash = HashCommon.murmurHash3(hash) + slots[slot];
            }
            hashes[i] = HashCommon.murmurHash3(hash) >>> (Long.SIZE - HASH_BITS);
        }
        return hashes;
    }
}
