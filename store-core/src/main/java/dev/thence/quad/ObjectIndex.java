package dev.thence.quad;

import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import dev.thence.term.Ids;
import java.util.List;

/**
 * Finds and counts the objects of one predicate, by the ranks of POSG's rows. It sees every row, with those that are removed
 * or that a regime does not see, so its counts are estimates. They are 0 only where there is no object.
 */
public final class ObjectIndex {
    private final TableCursor[] tables;
    private final long predicate;

    /** The groups whose members may be objects without being stored. */
    private final List<TermGroups> groups;

    ObjectIndex(List<Table> tables, long predicate, List<TermGroups> groups) {
        this.groups = groups;
        this.tables = tables.stream().map(TableCursor::new).toArray(TableCursor[]::new);
        this.predicate = predicate;
    }

    /** The least object that is not below an id, or {@link Rows#END}. */
    public long firstFrom(long least) {
        long first = Rows.END;
        for (TermGroups each : groups) {
            first = Math.min(first, each.firstFrom(least));
        }
        for (TableCursor table : tables) {
            first = table.seek(predicate, least, 0, 0) && table.k0 == predicate ? Math.min(first, table.k1) : first;
        }
        return first;
    }

    /** The number of rows whose objects are in an interval. */
    public long rows(long least, long most) {
        long rows = 0;
        for (TermGroups each : groups) {
            rows += each.count(least, most);
        }
        for (TableCursor table : tables) {
            rows += rank(table, most + 1) - rank(table, least);
        }
        return rows;
    }

    /**
     * An object that is about so many rows from one end of an interval. No table has more rows than that between the two. It is
     * {@link Ids#NONE} if no table has so many in the interval.
     */
    public long inward(long least, long most, long rows, boolean fromTheTop) {
        long nearest = Ids.NONE;
        for (TableCursor table : tables) {
            long start = rank(table, least);
            long end = rank(table, most + 1);
            if (end - start > rows) {
                table.moveTo(fromTheTop ? end - 1 - rows : start + rows);
                nearest = nearest == Ids.NONE || (table.k1 > nearest) == fromTheTop ? table.k1 : nearest;
            }
        }
        return nearest;
    }

    private long rank(TableCursor table, long object) {
        table.seek(predicate, object, 0, 0);
        return table.rank();
    }
}
