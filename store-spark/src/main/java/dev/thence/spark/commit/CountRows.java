package dev.thence.spark.commit;

import dev.thence.spark.table.QuadTable;
import dev.thence.spark.table.ScannedRow;
import dev.thence.spark.task.KeyRanges;
import dev.thence.storage.RowSink;
import dev.thence.storage.Rows;
import java.util.Arrays;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Reads sorted rows of counts a quad at a time. A row's key is (p, o, s, g), with a slot in the last bits of the graph that
 * says what its value is. So summing by key adds up a quad's changes, and puts them beside what the table has for it.
 */
public final class CountRows {
    /** The change to the assertion and to the count under RDFS, as {@link SupportCounts} encodes it. */
    public static final int SUPPORT = 0;

    /** The change to the count under RDF. */
    public static final int RDF = 1;

    /** The same two as the table has them, and one more than the address of that row. */
    static final int STORED_SUPPORT = 2;

    static final int STORED_RDF = 3;
    static final int ADDRESS = 4;

    private static final int SLOT = (1 << KeyRanges.SLOT_BITS) - 1;

    /** The current quad: its predicate, object, subject and graph. */
    public final long[] quad = new long[4];

    /** Its values, by slot. */
    public final long[] slots = new long[SLOT + 1];

    private final Rows rows;
    private boolean more;

    public CountRows(Rows sorted) {
        rows = sorted;
        more = sorted.next();
    }

    static void add(RowSink out, long s, long p, long o, long g, int slot, long value) {
        if (value != 0) {
            out.add(p, o, s, g << KeyRanges.SLOT_BITS | slot, value);
        }
    }

    /** Gives a row of the table as a change that makes it from nothing, times a sign. */
    public static void addStored(RowSink out, ScannedRow row, int sign) {
        addStored(out, row, SUPPORT, sign);
    }

    /** The count under RDF goes in the slot after the one that is given. */
    static void addStored(RowSink out, ScannedRow row, int slot, int sign) {
        add(
                out,
                row.number(2),
                row.number(0),
                row.number(1),
                row.number(3),
                slot,
                sign * QuadTable.support(row.number(4), row.number(5)));
        add(out, row.number(2), row.number(0), row.number(1), row.number(3), slot + 1, sign * row.number(6));
    }

    public boolean next() {
        if (!more) {
            return false;
        }
        quad[0] = rows.k0;
        quad[1] = rows.k1;
        quad[2] = rows.k2;
        quad[3] = rows.k3 >>> KeyRanges.SLOT_BITS;
        Arrays.fill(slots, 0);
        do {
            slots[(int) rows.k3 & SLOT] = rows.value;
            more = rows.next();
        } while (more
                && rows.k2 == quad[2]
                && rows.k1 == quad[1]
                && rows.k0 == quad[0]
                && rows.k3 >>> KeyRanges.SLOT_BITS == quad[3]);
        return true;
    }

    boolean changes() {
        return slots[SUPPORT] != 0 || slots[RDF] != 0;
    }
}
