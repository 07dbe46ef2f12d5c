package dev.thence.quad;

import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import java.util.List;
import java.util.function.Predicate;

/** The rows that a scan of one pattern would pass, for planning. They are counted and sampled by the B-trees' ranks. */
public final class ScanRange {
    private static final int SAMPLES = 24;

    private final List<Table> tables;
    private final QuadOrder order;
    private final long[] key;
    private final int prefix;
    private final Predicate<Rows> isMatch;

    /** The rows are those that start with the first {@code prefix} columns of the key. */
    ScanRange(List<Table> tables, QuadOrder order, long[] key, int prefix, Predicate<Rows> isMatch) {
        this.tables = tables;
        this.order = order;
        this.key = key;
        this.prefix = prefix;
        this.isMatch = isMatch;
    }

    /** At least the number of stored matches. */
    public long rows() {
        long rows = 0;
        for (Table table : tables) {
            rows += length(new TableCursor(table));
        }
        return rows;
    }

    /** How many tables a seek must search, given its {@link #rows}. One that has few of those is mostly left alone. */
    public int tablesToSearch(long rows) {
        int searched = 0;
        for (int i = 0; tables.size() > 1 && i < tables.size(); i++) {
            searched += length(new TableCursor(tables.get(i))) > rows / 8 ? 1 : 0;
        }
        return Math.max(1, searched);
    }

    /** About what share of the rows are matches, judged from a sample. */
    public double matchingShare() {
        double rows = 0;
        double matches = 0;
        for (Table table : tables) {
            TableCursor cursor = new TableCursor(table);
            long length = length(cursor);
            long first = cursor.rank();
            long samples = Math.min(length, SAMPLES);
            for (long i = 0; i < samples; i++) {
                cursor.moveTo(first + samplePosition(i, samples, length));
                matches += isMatch.test(cursor) ? (double) length / samples : 0;
            }
            rows += length;
        }
        return rows == 0 ? 0 : matches / rows;
    }

    /** A position in one of several equal parts of a range. It varies within them, as regular data has periods. */
    public static long samplePosition(long part, long parts, long length) {
        return Math.min(length - 1, (long) ((part + (part * 0.618 + 0.5) % 1) * length / parts));
    }

    /** Fills in the row at a position below {@link #rows}. It need not be a match. */
    public void sample(long position, long[] quad) {
        long left = position;
        for (Table table : tables) {
            TableCursor cursor = new TableCursor(table);
            long rows = length(cursor);
            if (left < rows) {
                cursor.moveTo(cursor.rank() + left);
                for (int place = 0; place < 4; place++) {
                    quad[place] = cursor.key(order.column(place));
                }
                return;
            }
            left -= rows;
        }
    }

    /** Its length in one table. Leaves the cursor at its start. */
    private long length(TableCursor cursor) {
        cursor.seek(column(0, Rows.END), column(1, Rows.END), column(2, Rows.END), prefix == 4 ? key[3] + 1 : Rows.END);
        long end = cursor.rank();
        cursor.seek(column(0, 0), column(1, 0), column(2, 0), column(3, 0));
        return end - cursor.rank();
    }

    private long column(int column, long ifOpen) {
        return column < prefix ? key[column] : ifOpen;
    }
}
