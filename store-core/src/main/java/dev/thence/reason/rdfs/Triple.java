package dev.thence.reason.rdfs;

import dev.thence.storage.sort.SummingBuffer;
import org.jspecify.annotations.Nullable;

/** Three ids. Any kind of term may stand in any place. */
public record Triple(long s, long p, long o) {
    @Override
    public int hashCode() {
        return (int) (SummingBuffer.hash(s, p, o) >>> 32);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Triple that && s == that.s && p == that.p && o == that.o;
    }

    public boolean mentions(long term) {
        return s == term || p == term || o == term;
    }
}
