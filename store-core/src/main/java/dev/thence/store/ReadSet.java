package dev.thence.store;

import dev.thence.limit.Cancellation;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.util.HashSet;
import java.util.Set;

/** The patterns that a serializable transaction has read. It may commit only if each still has the same matches. */
final class ReadSet {
    /** Past this many patterns, the transaction is taken to have read everything. */
    private static final int MAX_PATTERNS = 100_000;

    private final Set<QuadPattern> patterns = new HashSet<>();
    private boolean everything;

    synchronized void add(QuadPattern pattern) {
        everything |= patterns.size() > MAX_PATTERNS;
        if (!everything) {
            patterns.add(pattern);
        }
    }

    /** Makes any other commit a conflict. */
    synchronized void addEverything() {
        everything = true;
    }

    /** Throws {@link ConflictException} if something that was read differs between two commits. */
    synchronized void validate(Store store, Snapshot earlier, Snapshot later, Cancellation cancellation) {
        if (later.summary().commit() == earlier.summary().commit()) {
            return;
        }
        if (everything) {
            throw new ConflictException();
        }
        for (QuadPattern pattern : patterns) {
            try (Snapshot before = store.under(pattern.regime(), earlier.retain(), cancellation);
                    Snapshot after = store.under(pattern.regime(), later.retain(), cancellation)) {
                if (!pattern.isSameIn(before, after, cancellation)) {
                    throw new ConflictException();
                }
            }
        }
    }
}
