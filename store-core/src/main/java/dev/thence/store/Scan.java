package dev.thence.store;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.closure.Tally;
import dev.thence.index.Cursor;
import dev.thence.index.Index;
import dev.thence.index.Rows;
import dev.thence.index.Table;
import dev.thence.index.TableCursor;
import dev.thence.term.Ids;
import org.jspecify.annotations.Nullable;

/**
 * Finds the quads that match a pattern under a regime, in whichever index has them together. One scan serves any number
 * of patterns in turn, and is fastest when each lies near the last.
 *
 * <p>Places are numbered 0 to 3: subject, predicate, object, graph. Where a pattern leaves one place of the triple
 * open, and names its graph or asks for distinct triples, the matches come in ascending order of that place.
 */
public final class Scan {
    /** In a pattern, matches every term. */
    public static final long ANY = -1;

    public static final int GRAPH = 3;

    /** For each of the four orders, the column that holds each place. */
    private static final int[][] COLUMNS = {{0, 1, 2, 3}, {2, 0, 1, 3}, {1, 2, 0, 3}, {1, 2, 3, 0}};
    /** The order to use, by the places that are given: 1 for the subject, 2 the predicate, 4 the object. */
    private static final int[] ORDER_FOR = {0, 0, 1, 0, 2, 2, 1, 0};

    private static final int GSPO = Index.GSPO.number;

    private final Snapshot snapshot;
    private final int level;
    private final Graphs graphs;
    private final boolean distinct;
    private final @Nullable Cursor[] cursors = new Cursor[COLUMNS.length];
    private final long[] pattern = new long[4];
    /** The pattern in the order of the columns. */
    private final long[] key = new long[4];

    private @Nullable Cursor current;
    private int order;
    private int[] columns = COLUMNS[0];
    /** The number of leading columns that the pattern gives. */
    private int prefix;

    private boolean started;

    /** With {@code distinct}, a triple that is in several of the graphs matches once. */
    public Scan(Snapshot snapshot, Regime regime, Graphs graphs, boolean distinct) {
        this.snapshot = snapshot;
        this.level = Tally.level(regime);
        this.graphs = graphs;
        this.distinct = distinct;
    }

    /** Starts on a pattern, before its first match. */
    public Scan open(long s, long p, long o, long g) {
        pattern[0] = s;
        pattern[1] = p;
        pattern[2] = o;
        pattern[GRAPH] = g == ANY ? graphs.only() : g;
        use(ORDER_FOR[(s == ANY ? 0 : 1) | (p == ANY ? 0 : 2) | (o == ANY ? 0 : 4)]);
        if (pattern[GRAPH] > Ids.NONE) {
            preferGraphOrder();
        }
        Cursor cursor = cursors[order];
        if (cursor == null) {
            cursor = snapshot.cursor(Layer.INDEXES.get(order));
            cursors[order] = cursor;
        }
        current = cursor;
        started = false;
        return this;
    }

    private void use(int chosen) {
        order = chosen;
        columns = COLUMNS[chosen];
        for (int place = 0; place < 4; place++) {
            key[columns[place]] = pattern[place];
        }
        prefix = 0;
        while (prefix < 4 && key[prefix] != ANY) {
            prefix++;
        }
    }

    /** GSPO has a graph's quads together, but only by subject; otherwise the shorter range wins. */
    private void preferGraphOrder() {
        int usual = order;
        boolean sure = pattern[0] != ANY || prefix == 0;
        long usualRows = sure ? 0 : estimate();
        use(GSPO);
        if (!sure && usualRows < estimate()) {
            use(usual);
        }
    }

    public boolean next() {
        Cursor cursor = requireNonNull(current);
        if (!started) {
            return from(0);
        }
        long k0 = cursor.k0;
        long k1 = cursor.k1;
        long k2 = cursor.k2;
        boolean more = cursor.next();
        if (distinct && order != GSPO && cursor.k2 == k2 && cursor.k1 == k1 && cursor.k0 == k0) {
            more = cursor.seek(k0, k1, k2 + 1, 0);
        }
        return settle(cursor, more);
    }

    /** Moves to the first match whose one open place is not below the target. It may lie in either direction. */
    public boolean from(long target) {
        Cursor cursor = requireNonNull(current);
        started = true;
        return settle(cursor, cursor.seek(start(0, target), start(1, target), start(2, target), start(3, target)));
    }

    private long start(int column, long target) {
        return column < prefix ? key[column] : column == prefix ? target : 0;
    }

    private boolean settle(Cursor cursor, boolean onRow) {
        for (boolean more = onRow; more; ) {
            int miss = key[0] != ANY && key[0] != cursor.k0
                    ? 0
                    : key[1] != ANY && key[1] != cursor.k1
                            ? 1
                            : key[2] != ANY && key[2] != cursor.k2 ? 2 : key[3] != ANY && key[3] != cursor.k3 ? 3 : 4;
            if (miss < prefix) {
                return false;
            }
            if (miss == 3) {
                // One triple may be in a great many graphs, so the wrong ones are jumped over.
                more = cursor.k3 < key[3]
                        ? cursor.seek(cursor.k0, cursor.k1, cursor.k2, key[3])
                        : cursor.seek(cursor.k0, cursor.k1, cursor.k2 + 1, 0);
            } else if (Tally.level(cursor.value) < level) {
                // Rows that the regime does not see come in long stretches, such as the members of a superclass.
                more = cursor.skipBelow(level);
            } else if (miss == 4
                    && (graphs == Graphs.ALL
                            || graphs.contains(order == GSPO ? cursor.k0 : cursor.k3, pattern[GRAPH] != ANY))) {
                return true;
            } else {
                more = cursor.next();
            }
        }
        return false;
    }

    /** Reads the remaining matches, and gives their number. */
    public long count() {
        long matches = 0;
        while (next()) {
            matches++;
        }
        return matches;
    }

    /** The term in a place of the current match. */
    public long get(int place) {
        return get(requireNonNull(current), place);
    }

    private long get(Rows row, int place) {
        int column = columns[place];
        return column == 2 ? row.k2 : column == 1 ? row.k1 : column == 0 ? row.k0 : row.k3;
    }

    public boolean isAsserted() {
        return Tally.isAsserted(requireNonNull(current).value);
    }

    /** At least the number of matches: the rows that a scan of the pattern would pass, read off the B-trees' ranks. */
    public long estimate() {
        long rows = 0;
        for (Table table : snapshot.tables(Layer.INDEXES.get(order))) {
            rows += range(new TableCursor(table));
        }
        return rows;
    }

    /** The length of the pattern's range in one table. Leaves the cursor at its start. */
    private long range(TableCursor cursor) {
        cursor.seek(
                start(0, Rows.END), start(1, Rows.END), start(2, Rows.END), start(3, Rows.END) + (prefix == 4 ? 1 : 0));
        long end = cursor.rank();
        cursor.seek(start(0, 0), start(1, 0), start(2, 0), start(3, 0));
        return end - cursor.rank();
    }

    /** For planning: fills in the row at a position below {@link #estimate}. It need not be a match. */
    public void sample(long position, long[] quad) {
        long left = position;
        for (Table table : snapshot.tables(Layer.INDEXES.get(order))) {
            TableCursor cursor = new TableCursor(table);
            long rows = range(cursor);
            if (left < rows) {
                cursor.moveTo(cursor.rank() + left);
                for (int place = 0; place < 4; place++) {
                    quad[place] = get(cursor, place);
                }
                return;
            }
            left -= rows;
        }
    }
}
