package dev.thence.reason.rules;

import dev.thence.Regime;
import dev.thence.quad.Closure;
import dev.thence.quad.Graphs;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.quad.Order;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Edges;
import dev.thence.storage.Cursor;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import dev.thence.term.Ids;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One state of all the facts: the RDFS closure, as triples, and the six tables of a {@link Closure}. */
final class Facts {
    private static final int BASE = 0;

    private final Indexes base;
    private final List<List<Table>> derived;

    Facts(Indexes base, List<List<Table>> derived) {
        this.base = base;
        this.derived = derived;
    }

    static boolean isLegal(long s, long p) {
        return !Ids.isLiteral(s) && Ids.isIri(p);
    }

    Edges edges() {
        return new Edges(base.cursor(Index.EDGES));
    }

    /** Looks up triples that come in SPO order. One that falls in a gap between rows costs no seek. */
    final class Ascending {
        private final Cursor[] cursors = {
            base.cursor(Index.SPOG),
            Cursor.over(derived.get(Closure.table(Closure.EDGE, Order.SPOG))),
            Cursor.over(derived.get(Closure.table(Closure.PATH, Order.SPOG)))
        };

        boolean holds(long s, long p, long o) {
            for (Cursor row : cursors) {
                if (row.compareKey(s, p, o, 0) < 0) {
                    row.seek(s, p, o, 0);
                }
                for (; row.k0 == s && row.k1 == p && row.k2 == o; row.next()) {
                    if (row.value != 0) {
                        return true;
                    }
                }
            }
            return false;
        }
    }

    /** Reads the matches of one pattern after another: first those in the RDFS closure, then the edges, then the paths. */
    final class Reader {
        long s;
        long p;
        long o;
        long rank;

        private final Scan scan = new Scan(base, Regime.RDFS, Graphs.ALL, true);
        private final @Nullable Cursor[] cursors = new Cursor[derived.size()];
        private final long[] key = new long[3];
        private Order order = Order.SPOG;
        private long source;
        private long lastSource;
        private boolean started;

        /** With {@code edgesOnly} it leaves out the paths, and with {@code derivedOnly} the RDFS closure. */
        Reader open(long subject, long predicate, long object, boolean edgesOnly, boolean derivedOnly) {
            order = Order.leading(subject != Scan.ANY, predicate != Scan.ANY, object != Scan.ANY);
            key[order.column(0)] = subject;
            key[order.column(1)] = predicate;
            key[order.column(2)] = object;
            source = derivedOnly ? Closure.EDGE : BASE;
            lastSource = edgesOnly ? Closure.EDGE : Closure.PATH;
            started = false;
            if (!derivedOnly) {
                scan.open(subject, predicate, object, Scan.ANY);
            }
            return this;
        }

        boolean isPath() {
            return source == Closure.PATH;
        }

        /** Moves to one triple, if it is in the closure's own tables. */
        boolean findDerived(long subject, long predicate, long object) {
            return open(subject, predicate, object, false, true).next();
        }

        boolean next() {
            if (source == BASE) {
                if (scan.next()) {
                    s = scan.get(0);
                    p = scan.get(1);
                    o = scan.get(2);
                    rank = 0;
                    return true;
                }
                source = Closure.EDGE;
            }
            for (; source <= lastSource; source++, started = false) {
                int table = Closure.table(source, order);
                if (!derived.get(table).isEmpty() && nextIn(table)) {
                    return true;
                }
            }
            return false;
        }

        private boolean nextIn(int table) {
            Cursor row = cursors[table] == null ? Cursor.over(derived.get(table)) : cursors[table];
            cursors[table] = row;
            boolean more =
                    started ? row.next() : row.seek(Math.max(0, key[0]), Math.max(0, key[1]), Math.max(0, key[2]), 0);
            started = true;
            for (; more && matches(0, row.k0) && matches(1, row.k1) && matches(2, row.k2); more = row.next()) {
                if (row.value != 0) {
                    s = row.key(order.column(0));
                    p = row.key(order.column(1));
                    o = row.key(order.column(2));
                    rank = Closure.rank(row.value);
                    return true;
                }
            }
            return false;
        }

        private boolean matches(int column, long id) {
            return key[column] == Scan.ANY || key[column] == id;
        }

        /** About how many matches the pattern that was opened has. */
        long estimate() {
            long rows = source == BASE ? scan.range().rows() : 0;
            for (long kind = Closure.EDGE; kind <= lastSource; kind++) {
                for (Table table : derived.get(Closure.table(kind, order))) {
                    TableCursor row = new TableCursor(table);
                    row.seek(key[0] & Rows.END, key[1] & Rows.END, key[2] & Rows.END, Rows.END);
                    rows += row.rank();
                    row.seek(Math.max(0, key[0]), Math.max(0, key[1]), Math.max(0, key[2]), 0);
                    rows -= row.rank();
                }
            }
            return rows;
        }
    }
}
