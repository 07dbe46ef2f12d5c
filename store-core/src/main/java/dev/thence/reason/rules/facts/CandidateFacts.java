package dev.thence.reason.rules.facts;

import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowBatch;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.SummingBuffer;
import dev.thence.storage.sort.TempSpace;

/** The conclusions of one round, which may be more than the heap holds. Each comes out once, by its best derivation. */
public final class CandidateFacts {
    /** Sorts a fact's derivations: one as a path comes first, as it makes less work, and then the one of lower rank. */
    private static final long DIRECT_BIT = 1L << 40;

    private static final int MAX_REMEMBERED = 1 << 14;

    private final Sorter sorter;

    /** Most conclusions repeat one that came shortly before, and are not worth sorting. */
    private long[] recent = new long[4 * 16];

    private RowBatch rows = new RowBatch(0);

    public CandidateFacts(TempSpace tempSpace) {
        sorter = Sorter.combining(tempSpace, Math::min);
    }

    public boolean isEmpty() {
        return sorter.size() == 0;
    }

    /** False if it is known to repeat an earlier conclusion. */
    public boolean add(long s, long p, long o, long rank, boolean path) {
        long value = value(rank, path);
        int at = 4 * ((int) (SummingBuffer.hash(s, p, o) >>> 40) & (recent.length / 4 - 1));
        boolean isNew = recent[at] != s || recent[at + 1] != p || recent[at + 2] != o || recent[at + 3] > value;
        if (isNew) {
            recent[at] = s;
            recent[at + 1] = p;
            recent[at + 2] = o;
            recent[at + 3] = value;
            FactRows.add(sorter, s, p, o, 0, value);
            if (sorter.size() > recent.length && recent.length < 4 * MAX_REMEMBERED) {
                recent = new long[4 * recent.length];
            }
        }
        return isNew;
    }

    /** Adds so many conclusions, given in columns. */
    public void addAll(long[] s, long[] p, long[] o, long[] ranks, int count, boolean path) {
        for (int from = 0; from < count; from += RowBatch.MAX_ROWS) {
            int to = Math.min(count, from + RowBatch.MAX_ROWS);
            rows = rows.emptied(to - from);
            for (int i = from; i < to; i++) {
                FactRows.add(rows, s[i], p[i], o[i], 0, value(ranks[i], path));
            }
            sorter.add(rows, 0, 1, 2, 3);
        }
    }

    private static long value(long rank, boolean path) {
        return path ? rank : DIRECT_BIT | rank;
    }

    public static long rank(long value) {
        return value & ~DIRECT_BIT;
    }

    public static boolean isPath(long value) {
        return value < DIRECT_BIT;
    }

    /** Ends the round, and gives each of its facts. */
    public void forEach(FactSpool.TripleConsumer out) {
        for (Rows row = sorted(); row.next(); ) {
            out.accept(row.key(FactRows.SUBJECT), row.key(FactRows.PREDICATE), row.key(FactRows.OBJECT));
        }
    }

    /** Ends the round, and reads it as {@link FactRows}, whose values {@link #rank} and {@link #isPath} read. */
    public BatchedRows sorted() {
        return sorter.sorted();
    }
}
