package dev.thence.reason.rules.join;

import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import dev.thence.storage.sort.Sorter;
import dev.thence.term.xsd.EqualityKeys;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The facts that match a pattern, by the hash of a value that is computed from them: the build side of a hash join, in
 * a table that may be larger than the heap. It only narrows the search. The plan's own body literals still judge each
 * fact that it gives.
 */
final class KeyIndex {
    private static final int HASH_BITS = 40;

    private final BodyLiteral.Match pattern;
    private final List<Integer> bound;

    /** Its rows are a hash, then a triple. */
    private final Table table;

    /**
     * @param plan starts with the pattern, and binds the key's inputs
     * @param bound the pattern's slots that a probe knows. They are hashed too, so no probe gives more than a seek
     *     would
     */
    KeyIndex(RuleJoin join, BodyLiteral[] plan, BodyLiteral.Compute key, List<Integer> bound) {
        this.pattern = (BodyLiteral.Match) plan[0];
        this.bound = bound;
        Sorter rows = join.tempTables().sorter();
        join.solve(plan, 0, 0, rank -> {
            Value value = join.value(key);
            long[] slots = join.slots;
            for (long hash : hashes(value, EqualityKeys.Side.RIGHT, slots)) {
                rows.add(hash, slots[pattern.s()], slots[pattern.p()], slots[pattern.o()], 1);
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
        for (long hash : hashes(join.value(key), EqualityKeys.Side.LEFT, join.slots)) {
            for (row.seek(hash, 0, 0, 0); going && row.k0 == hash; row.next()) {
                going = !join.bind(pattern, row.k1, row.k2, row.k3) || rest.getAsBoolean();
                join.reset(pattern, s, p, o);
            }
        }
        return going;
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
