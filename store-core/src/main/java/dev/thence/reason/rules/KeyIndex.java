package dev.thence.reason.rules;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.thence.storage.Cursor;
import dev.thence.storage.Sorter;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.eclipse.rdf4j.model.Value;

/**
 * The facts that match a pattern, by the hash of a value that is computed from them: the build side of a hash join, in a table
 * that may be larger than the heap. It only narrows the search. The plan's own goals still judge each fact that it gives.
 */
final class KeyIndex {
    private static final int HASH_BITS = 40;

    private final Goal.Match pattern;
    private final List<Integer> bound;

    /** Its rows are a hash, then a triple. */
    private final Table table;

    /**
     * @param plan starts with the pattern, and binds the key's inputs
     * @param bound the pattern's slots that a probe knows. They are hashed too, so no probe gives more than a seek would
     */
    KeyIndex(Join join, Goal[] plan, Goal.Compute key, List<Integer> bound) {
        this.pattern = (Goal.Match) plan[0];
        this.bound = bound;
        Sorter rows = join.room().sorter();
        join.solve(plan, 0, 0, rank -> {
            Value value = join.value(key);
            if (value != null) {
                long[] slots = join.slots;
                rows.add(hash(value, slots), slots[pattern.s()], slots[pattern.p()], slots[pattern.o()], 1);
            }
            return true;
        });
        table = join.room().table(rows.sorted(), rows.size());
    }

    /** Binds the pattern to each fact whose key may be that of a probe, for as long as the rest of the search wants more. */
    boolean probe(Join join, Goal.Compute key, BooleanSupplier rest) {
        Value value = join.value(key);
        if (value == null) {
            return true;
        }
        long hash = hash(value, join.slots);
        long s = join.slots[pattern.s()];
        long p = join.slots[pattern.p()];
        long o = join.slots[pattern.o()];
        Cursor row = new TableCursor(table);
        boolean going = true;
        for (row.seek(hash, 0, 0, 0); going && row.k0 == hash; row.next()) {
            going = !join.bind(pattern, row.k1, row.k2, row.k3) || rest.getAsBoolean();
            join.reset(pattern, s, p, o);
        }
        return going;
    }

    private long hash(Value key, long[] slots) {
        Hasher hasher = Hashing.murmur3_128().newHasher().putUnencodedChars(key.stringValue());
        bound.forEach(slot -> hasher.putLong(slots[slot]));
        return hasher.hash().asLong() >>> (Long.SIZE - HASH_BITS);
    }
}
