package dev.thence.reason.rules.facts;

import dev.thence.Regime;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Hidden;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleTerms;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.storage.Cursor;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One state of all the facts: the RDFS closure, as triples, and the six tables of a {@link RuleClosure}. The RDFS
 * closure's facts count as direct facts of rank 0. If the closure lies on a lower one, that one's facts all have the rank 1 here.
 */
public final class Facts {
    public static final long LOWER_RANK = 1;

    private static final int BASE = 0;

    private final Indexes base;
    private final List<List<Table>> stored;
    private final List<RoundDelta> edges;
    private final List<RoundDelta> paths;

    private final @Nullable Facts lower;

    /** The rounds are given oldest first, and override the stored tables. */
    Facts(
            Indexes base,
            @Nullable Facts lower,
            List<List<Table>> stored,
            List<RoundDelta> edges,
            List<RoundDelta> paths) {
        this.lower = lower;
        this.base = base;
        this.stored = stored;
        this.edges = edges;
        this.paths = paths;
    }

    /** As a snapshot has them. */
    public static Facts of(Indexes indexes, RuleClosure closure) {
        Facts lower = closure == RuleClosure.RULES ? of(indexes, RuleClosure.OWL) : null;
        return new Facts(
                indexes,
                lower == null || lower.isEmpty() ? null : lower,
                closure.tables(indexes),
                List.of(),
                List.of());
    }

    /** Whether the closure itself has no rows. */
    public boolean isEmpty() {
        return edges.isEmpty() && paths.isEmpty() && stored.stream().allMatch(List::isEmpty);
    }

    /** Reads the asserted quads or those of the RDFS closure, either of the named graphs or as the triples of all graphs. */
    public Scan quads(boolean asserted, boolean named) {
        return new Scan(base, asserted ? Regime.SIMPLE : Regime.RDFS, named ? GraphSet.NAMED : GraphSet.ALL, !named);
    }

    /** The closure's tables that may have a predicate, or {@link Scan#ANY}, oldest first. */
    private List<Table> tables(long kind, QuadOrder order, long predicate) {
        List<Table> tables = new ArrayList<>(stored.get(RuleClosure.table(kind, order)));
        for (RoundDelta round : kind == RuleClosure.DIRECT ? edges : paths) {
            Table table = round.table(order, predicate);
            if (table != null) {
                tables.add(table);
            }
        }
        return tables;
    }

    /** Above the serial number of every term of the RDFS closure. */
    public long serialEnd() {
        return base.dictionary().end();
    }

    public SchemaEdges edges() {
        return new SchemaEdges(base.cursor(Index.EDGES), new TripleTerms(base).parts());
    }

    /**
     * All the facts as {@link FactRows}: those of the RDFS closure, the direct facts and the paths. A row whose value
     * is 0 is none.
     */
    public List<Cursor> cursors() {
        List<Cursor> cursors = lower == null ? new ArrayList<>(List.of(base.cursor(Index.POSG))) : lower.cursors();
        cursors.add(Cursor.over(tables(RuleClosure.DIRECT, QuadOrder.POSG, Scan.ANY)));
        cursors.add(Cursor.over(tables(RuleClosure.PATH, QuadOrder.POSG, Scan.ANY)));
        return cursors;
    }

    /**
     * Reads the matches of one pattern after another: first those in the RDFS closure, then the direct facts, then the
     * paths, and then those in the lower closure.
     */
    public final class Reader {
        public long s;
        public long p;
        public long o;
        public long rank;

        private final Scan scan = new Scan(base, Regime.RDFS, GraphSet.ALL, true);
        /** For each of the six tables: a cursor, or null if there are no rows, and the predicate that it is for. */
        private final @Nullable Cursor[] cursors = new Cursor[stored.size()];

        private final long[] predicates = new long[stored.size()];
        private final long[] key = new long[3];
        private QuadOrder order = QuadOrder.SPOG;
        private long source;
        private long lastSource;
        private boolean started;
        private final @Nullable Reader below = lower == null ? null : lower.new Reader();
        private boolean readsBelow;

        public Reader() {
            scan.expectSubjectsToVary();
        }

        /**
         * Starts on a pattern. With {@code directOnly} it leaves out the paths, and with {@code derivedOnly} the RDFS
         * closure.
         */
        public Reader open(long subject, long predicate, long object, boolean directOnly, boolean derivedOnly) {
            order = (predicate != Scan.ANY ? object != Scan.ANY : subject == Scan.ANY && object == Scan.ANY)
                    ? QuadOrder.POSG
                    : QuadOrder.leading(subject != Scan.ANY, predicate != Scan.ANY, object != Scan.ANY);
            key[order.column(0)] = subject;
            key[order.column(1)] = predicate;
            key[order.column(2)] = object;
            source = derivedOnly || Hidden.is(predicate) ? RuleClosure.DIRECT : BASE;
            lastSource = directOnly ? RuleClosure.DIRECT : RuleClosure.PATH;
            started = false;
            readsBelow = below != null;
            if (below != null) {
                below.open(subject, predicate, object, directOnly, true);
            }
            if (source == BASE) {
                scan.open(subject, predicate, object, Scan.ANY);
            }
            return this;
        }

        public boolean isPath() {
            return (source > lastSource && below != null) ? below.isPath() : source == RuleClosure.PATH;
        }

        /** Moves to one triple, if it is in the closure's own tables. */
        public boolean findDerived(long subject, long predicate, long object) {
            open(subject, predicate, object, false, true).readsBelow = false;
            return next();
        }

        /** Moves to a pattern's first match, if it has one. */
        public boolean find(long subject, long predicate, long object) {
            return open(subject, predicate, object, false, false).next();
        }

        /** The subjects or the objects of a pattern's matches, whichever it leaves open. */
        public LongList list(long subject, long predicate, long object) {
            LongList found = new LongArrayList(0);
            for (boolean more = find(subject, predicate, object); more; more = next()) {
                found.add(subject == Scan.ANY ? s : o);
            }
            return found;
        }

        public boolean next() {
            if (source == BASE) {
                if (scan.next()) {
                    s = scan.get(0);
                    p = scan.get(1);
                    o = scan.get(2);
                    rank = 0;
                    return true;
                }
                source = RuleClosure.DIRECT;
            }
            for (; source <= lastSource; source++, started = false) {
                Cursor row = cursor();
                if (row != null && nextIn(row)) {
                    return true;
                }
            }
            if (!readsBelow || below == null || !below.next()) {
                return false;
            }
            s = below.s;
            p = below.p;
            o = below.o;
            rank = LOWER_RANK;
            return true;
        }

        /**
         * Does the same as calls of {@link #next}, for as many matches as a batch takes. It says whether there were
         * any.
         */
        public boolean fill(FactBatch batch) {
            batch.clear(false);
            while (batch.size == 0 && source <= lastSource) {
                if (source == BASE) {
                    batch.fill(scan);
                } else {
                    fillDerived(batch);
                }
                if (!batch.isFull()) {
                    source++;
                    started = false;
                }
            }
            if (batch.size == 0 && readsBelow && below != null && below.fill(batch)) {
                Arrays.fill(batch.ranks, 0, batch.size, LOWER_RANK);
            }
            return batch.size > 0;
        }

        private void fillDerived(FactBatch batch) {
            batch.clear(isPath());
            Cursor row = cursor();
            while (row != null && !batch.isFull() && nextIn(row)) {
                batch.add(s, p, o, rank);
            }
        }

        /** It may pass over the RDFS closure's further matches with the object that it last gave. */
        public void skipObject(long object) {
            if (source == BASE && scan.sortedPlace() == 2) {
                scan.skipTo(object + 1);
            }
        }

        private @Nullable Cursor cursor() {
            int table = RuleClosure.table(source, order);
            long predicate = (source == RuleClosure.DIRECT ? edges : paths).isEmpty() ? Scan.ANY : key[order.column(1)];
            if (predicates[table] != predicate) {
                List<Table> tables = tables(source, order, predicate);
                cursors[table] = tables.isEmpty() ? null : Cursor.over(tables);
                predicates[table] = predicate;
            }
            return cursors[table];
        }

        private boolean nextIn(Cursor row) {
            boolean more =
                    started ? row.next() : row.seek(Math.max(0, key[0]), Math.max(0, key[1]), Math.max(0, key[2]), 0);
            started = true;
            for (; more && matches(0, row.k0) && matches(1, row.k1) && matches(2, row.k2); more = row.next()) {
                if (row.value != 0 && (key[order.column(1)] != Scan.ANY || !Hidden.is(row.key(order.column(1))))) {
                    s = row.key(order.column(0));
                    p = row.key(order.column(1));
                    o = row.key(order.column(2));
                    rank = RuleClosure.rank(row.value);
                    return true;
                }
            }
            return false;
        }

        private boolean matches(int column, long id) {
            return key[column] == Scan.ANY || key[column] == id;
        }

        /** About how many matches a pattern has, with these ids in its slots. */
        public long estimate(BodyLiteral.Match pattern, long[] slots) {
            return open(slots[pattern.s()], slots[pattern.p()], slots[pattern.o()], pattern.direct(), false)
                    .estimate();
        }

        /** About how many matches the pattern that was opened has. */
        public long estimate() {
            long rows = (source == BASE ? scan.range().rows() : 0) + (below == null ? 0 : below.estimate());
            for (long kind = RuleClosure.DIRECT; kind <= lastSource; kind++) {
                for (Table table : tables(kind, order, key[order.column(1)])) {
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
