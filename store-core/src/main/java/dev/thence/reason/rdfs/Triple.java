package dev.thence.reason.rdfs;

import dev.thence.storage.sort.SummingBuffer;
import dev.thence.term.Ids;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Three ids. Any kind of term may stand in any place. */
public record Triple(long s, long p, long o) implements Serializable {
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

    /** This triple, and then those that its object has inside it. */
    List<Triple> withInner(Schema schema) {
        List<Triple> all = new ArrayList<>(List.of(this));
        for (long term = o; Ids.isTripleTerm(term); ) {
            long[] parts = schema.parts(term);
            all.add(new Triple(parts[0], parts[1], parts[2]));
            term = parts[2];
        }
        return all;
    }
}
