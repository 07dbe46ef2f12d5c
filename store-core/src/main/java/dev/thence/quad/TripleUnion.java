package dev.thence.quad;

import java.util.Arrays;
import java.util.stream.Stream;

/** The triples of several sets. It remembers each set's last answer, as that may lie far ahead and have cost much to find. */
final class TripleUnion implements SortedTriples {

    private final Part[] parts;

    private static final class Part {
        final SortedTriples triples;
        final long[] asked = new long[3];
        final long[] answer = new long[3];
        int fixed = -1;
        boolean found;

        Part(SortedTriples triples) {
            this.triples = triples;
        }

        void seek(long[] key, int newFixed) {
            boolean known = fixed == newFixed
                    && Arrays.equals(asked, 0, fixed, key, 0, fixed)
                    && Arrays.compare(asked, key) <= 0
                    && (!found || Arrays.compare(key, answer) <= 0);
            if (!known) {
                fixed = newFixed;
                System.arraycopy(key, 0, asked, 0, 3);
                System.arraycopy(key, 0, answer, 0, 3);
                found = triples.seek(answer, fixed);
            }
        }
    }

    TripleUnion(SortedTriples... sets) {
        parts = Stream.of(sets).map(Part::new).toArray(Part[]::new);
    }

    @Override
    public boolean seek(long[] key, int fixed) {
        long[] least = null;
        for (Part part : parts) {
            part.seek(key, fixed);
            least = part.found && (least == null || Arrays.compare(part.answer, least) < 0) ? part.answer : least;
        }
        if (least != null) {
            System.arraycopy(least, 0, key, 0, 3);
        }
        return least != null;
    }
}
