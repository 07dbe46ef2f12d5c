package dev.thence.reason.rules;

import dev.thence.storage.Rows;
import dev.thence.storage.Scratch;
import dev.thence.storage.Sorter;
import dev.thence.storage.SummingBuffer;

/** The conclusions of one round, which may be more than the heap holds. Each comes out once, by its best derivation. */
final class Candidates {
    /** A path is better than an edge, as it makes less work, and after that the lower rank is. */
    private static final long EDGE = 1L << 40;

    private static final int MOST_REMEMBERED = 1 << 14;

    private final Sorter sorter;

    /** Most conclusions repeat one that came shortly before, and are not worth sorting. */
    private long[] recent = new long[4 * 16];

    Candidates(Scratch scratch) {
        sorter = Sorter.combining(scratch, Math::min);
    }

    boolean isEmpty() {
        return sorter.size() == 0;
    }

    void add(long s, long p, long o, long rank, boolean path) {
        long value = path ? rank : EDGE | rank;
        int at = 4 * ((int) (SummingBuffer.hash(s, p, o) >>> 40) & (recent.length / 4 - 1));
        if (recent[at] != s || recent[at + 1] != p || recent[at + 2] != o || recent[at + 3] > value) {
            recent[at] = s;
            recent[at + 1] = p;
            recent[at + 2] = o;
            recent[at + 3] = value;
            sorter.add(p, o, s, 0, value);
            if (sorter.size() > recent.length && recent.length < 4 * MOST_REMEMBERED) {
                recent = new long[4 * recent.length];
            }
        }
    }

    /** Ends the round, and reads it in POS order. */
    Reader sorted() {
        return new Reader(sorter.sorted());
    }

    /** One candidate after another. */
    static final class Reader {
        long s;
        long p;
        long o;
        long rank;
        boolean path;

        private final Rows row;

        private Reader(Rows row) {
            this.row = row;
        }

        boolean next() {
            boolean more = row.next();
            p = row.k0;
            o = row.k1;
            s = row.k2;
            rank = row.value & ~EDGE;
            path = row.value < EDGE;
            return more;
        }
    }
}
