package dev.thence.quad;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.storage.Cursor;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.List;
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

    /** The tables that a scan reads. */
    private enum Part {
        ALL,
        RDFS_CLOSURE,
        RULE_CLOSURE
    }
    /** Most ranges in a join are this short, and for them a bulk read costs more than it saves. */
    private static final int FEW = 3;

    private static final int SHORT_SEARCH = 1000;

    private final Indexes indexes;
    private final int level;
    private final GraphSet graphs;
    private final boolean isOfAllGraphs;
    private final boolean distinct;
    private final long usualGraph;
    private final @Nullable DerivedView closure;
    private final boolean hasGroups;
    private final Part part;
    /** By order, and then by {@link #kinds}. */
    private final @Nullable Cursor[] cursors;

    /** By order, for the patterns that have matches which are not stored. */
    private final @Nullable ExpandedCursor @Nullable [] expanded;

    /** The kinds of the closure's tables that may have the predicate, as {@link DerivedView#kindsWith} gives them. */
    private int kinds;

    private long kindsPredicate = Ids.NONE;

    private final long[] pattern = new long[4];
    /** The pattern in the order of the columns. */
    private final long[] key = new long[4];

    private @Nullable Cursor current;
    private QuadOrder order = QuadOrder.SPOG;
    /** The number of leading columns that the pattern gives. */
    private int prefix;

    /** In a scan of a {@linkplain #openRange range}, the highest object. Otherwise {@link Rows#END}. */
    private long highestObject = Rows.END;

    private boolean started;
    private long resume;

    private QuadOrder wholeOrder = QuadOrder.SPOG;
    private QuadOrder tripleOrder = QuadOrder.SPOG;
    private final LeafCopier copier = new LeafCopier();
    private @Nullable Scan excluded;

    /** With {@code distinct}, a triple that is in several of the graphs matches once. */
    public Scan(Indexes indexes, Regime regime, GraphSet graphs, boolean distinct) {
        this.indexes = indexes;
        this.level = SupportCounts.level(regime);
        this.graphs = graphs;
        this.isOfAllGraphs = graphs.equals(GraphSet.ALL);
        this.distinct = distinct;
        DerivedView seen = indexes.derived(regime);
        this.closure = seen != null && graphs.contains(Ids.NONE, true) ? seen : null;
        // A closure's rows are in the unnamed graph, but do not say so in their keys.
        this.usualGraph = closure == null ? graphs.only() : ANY;
        this.cursors = new Cursor[closure == null ? 4 : 4 * (closure.allKinds() + 1)];
        this.hasGroups = closure != null && closure.hasGroups();
        this.expanded = hasGroups ? new ExpandedCursor[3] : null;
        this.part = Part.ALL;
    }

    /** A scan of some of another's tables, opened on the same pattern. */
    private Scan(Scan whole, Part part) {
        this.indexes = whole.indexes;
        this.level = whole.level;
        this.graphs = whole.graphs;
        this.isOfAllGraphs = whole.isOfAllGraphs;
        this.distinct = whole.distinct;
        this.closure = whole.closure;
        this.usualGraph = whole.usualGraph;
        this.cursors = new Cursor[whole.cursors.length];
        this.hasGroups = false;
        this.expanded = null;
        this.part = part;
        this.wholeOrder = whole.wholeOrder;
        this.tripleOrder = whole.tripleOrder;
        this.excluded = whole.excluded;
        prepare(whole.pattern[0], whole.pattern[1], whole.pattern[2], whole.pattern[GRAPH]);
    }

    /** Makes a pattern that gives no place come in ascending order of this place of the triple. */
    public void sortWholeScansBy(int place) {
        wholeOrder = QuadOrder.leading(place == 0, place == 1, place == 2);
    }

    /** Looks up whole triples in POSG, where those that differ only in their subjects lie together. */
    public void expectSubjectsToVary() {
        tripleOrder = QuadOrder.POSG;
    }

    /** Leaves out the triples that another scan finds. */
    public Scan without(Scan others) {
        excluded = others;
        return this;
    }

    /** Starts on a pattern, before its first match. */
    public Scan open(long s, long p, long o, long g) {
        // A join changes only the subject or the object from one row to the next.
        boolean alike = highestObject == Rows.END
                && !hasGroups
                && p == pattern[1]
                && p > Ids.NONE
                && g == ANY
                && pattern[GRAPH] == usualGraph
                && usualGraph <= Ids.NONE
                && (s == ANY) == (pattern[0] == ANY)
                && (o == ANY) == (pattern[2] == ANY);
        if (alike) {
            pattern[0] = s;
            pattern[2] = o;
            key[order.column(0)] = s;
            key[order.column(2)] = o;
        } else {
            prepare(s, p, o, g);
        }
        started = false;
        resume = 0;
        return this;
    }

    /** Starts on the triples of a predicate whose objects lie in an interval of ids. They come in the order of those. */
    public Scan openRange(long p, long least, long most, long g) {
        prepare(ANY, p, ANY, g);
        use(QuadOrder.POSG);
        chooseCursor();
        highestObject = most;
        skipTo(least);
        return this;
    }

    /** The objects that a predicate has, for choosing the intervals to open. The scan must then be opened again. */
    public ObjectIndex objectsOf(long p) {
        openRange(p, 0, 0, ANY);
        return closure != null && current instanceof ExpandedCursor
                ? new ObjectIndex(tables(), closure.storedAs(p, 1, ANY), closure.groups())
                : new ObjectIndex(tables(), p, List.of());
    }

    private void prepare(long s, long p, long o, long g) {
        highestObject = Rows.END;

        pattern[0] = s;
        pattern[1] = p;
        pattern[2] = o;
        pattern[GRAPH] = g != ANY ? g : usualGraph;
        if (closure != null && p != kindsPredicate) {
            kinds = closure.kindsWith(hasGroups ? closure.storedAs(p, 1, ANY) : p);
            kindsPredicate = p;
        }
        use(
                (s & p & o) == ANY
                        ? wholeOrder
                        : s != ANY && p != ANY && o != ANY
                                ? tripleOrder
                                : QuadOrder.leading(s != ANY, p != ANY, o != ANY));
        if (pattern[GRAPH] > Ids.NONE) {
            preferGraphOrder();
        }
        chooseCursor();
    }

    private void chooseCursor() {
        if (expanded != null
                && pattern[GRAPH] <= Ids.NONE
                && requireNonNull(closure).expands(pattern[1], pattern[2])) {
            ExpandedCursor known = expanded[order.index.number];
            known = known == null ? closure.expanded(order) : known;
            expanded[order.index.number] = known;
            current = known.fix(prefix);
            return;
        }
        Cursor cursor = cursors[order.index.number + 4 * kinds];
        if (cursor == null) {
            cursor = Cursor.over(tables());
            cursors[order.index.number + 4 * kinds] = cursor;
        }
        current = cursor;
    }

    private List<Table> tables() {
        List<Table> own = closureTables();
        if (own.isEmpty() || part == Part.RDFS_CLOSURE) {
            return indexes.tables(order.index);
        }
        if (part == Part.RULE_CLOSURE) {
            return own;
        }
        List<Table> all = new ArrayList<>(indexes.tables(order.index));
        all.addAll(own);
        return all;
    }

    private List<Table> closureTables() {
        return closure == null || kinds == 0 || order == QuadOrder.GSPO ? List.of() : closure.tables(kinds, order);
    }

    /**
     * Straight after {@link #open}: scans that have this one's matches between them, with those that rules concluded
     * apart from the rest. Where the two kinds alternate, reading one after the other is much faster than merging them.
     */
    public List<Scan> parts() {
        return closureTables().isEmpty() || current instanceof ExpandedCursor
                ? List.of(this)
                : List.of(new Scan(this, Part.RDFS_CLOSURE), new Scan(this, Part.RULE_CLOSURE));
    }

    private static long graph(long column) {
        return RuleClosure.isMarker(column) ? Ids.NONE : column;
    }

    /** Makes the next match the first whose {@link #sortedPlace} is not below the target. */
    public void skipTo(long target) {
        started = false;
        resume = target;
    }

    private void use(QuadOrder chosen) {
        order = chosen;

        for (int place = 0; place < 4; place++) {
            key[chosen.column(place)] = pattern[place];
        }
        prefix = 0;
        while (prefix < 4 && key[prefix] != ANY) {
            prefix++;
        }
    }

    /** GSPO has a graph's quads together, but only by subject; otherwise the shorter range wins. */
    private void preferGraphOrder() {
        QuadOrder usual = order;
        boolean sure = pattern[0] != ANY || prefix == 0;
        long usualRows = sure ? 0 : range().rows();
        use(QuadOrder.GSPO);
        if (!sure && usualRows < range().rows()) {
            use(usual);
        }
    }

    public boolean next() {
        Cursor cursor = requireNonNull(current);
        if (!started) {
            return from(resume);
        }
        long k0 = cursor.k0;
        long k1 = cursor.k1;
        long k2 = cursor.k2;
        boolean more = cursor.next();
        if (distinct && order != QuadOrder.GSPO && cursor.k2 == k2 && cursor.k1 == k1 && cursor.k0 == k0) {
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
            if (miss < prefix || cursor.k1 > highestObject) {
                return false;
            }
            if (miss == 3) {
                // One triple may be in a great many graphs, so the wrong ones are jumped over.
                more = cursor.k3 < key[3]
                        ? cursor.seek(cursor.k0, cursor.k1, cursor.k2, key[3])
                        : cursor.seek(cursor.k0, cursor.k1, cursor.k2 + 1, 0);
            } else if (SupportCounts.level(cursor.value) < level) {
                // Rows that the regime does not see come in long stretches, such as the members of a superclass.
                more = cursor.skipBelow(level);
            } else if (miss == 4
                    && (excluded == null
                            || !excluded.open(get(0), get(1), get(2), ANY).next())
                    && (isOfAllGraphs
                            || graphs.contains(
                                    order == QuadOrder.GSPO ? cursor.k0 : graph(cursor.k3), pattern[GRAPH] != ANY))) {
                return true;
            } else {
                more = cursor.next();
            }
        }
        return false;
    }

    /**
     * Does the same as calls of {@link #next} and {@link #get}: writes further matches into the arrays of the places
     * that have one, from one position up to another at most. Returns the position reached, which is short of the end
     * only when no match is left. The scan must then be opened again before it is read.
     */
    public int fill(long[] @Nullable [] places, int from, int to) {
        Cursor cursor = requireNonNull(current);
        int at = from;
        while (at < to && next()) {
            for (int place = 0; place < 4; place++) {
                long[] into = places[place];
                if (into != null) {
                    into[at] = cursor.key(order.column(place));
                }
            }
            at++;
            if (at - from > FEW && excluded == null && allowsBulk(cursor)) {
                at = fillFromLeaf(cursor, places, at, to);
            }
        }
        return at;
    }

    /** Whether the leaf's further rows in the range differ from the current match only in open places and in level. */
    private boolean allowsBulk(Cursor cursor) {
        return order == QuadOrder.GSPO
                ? (prefix > 2 || key[2] == ANY) && key[3] == ANY
                : prefix < 3 && cursor.staysSame(3);
    }

    private int fillFromLeaf(Cursor cursor, long[] @Nullable [] places, int at, int to) {
        int ahead = highestObject == Rows.END
                ? cursor.ahead(start(0, Rows.END), start(1, Rows.END), start(2, Rows.END), start(3, Rows.END))
                : cursor.ahead(key[0], highestObject + 1, 0, 0);
        int rows = Math.min(to - at, ahead);
        return rows == 0 ? at : at + copier.copy(cursor, rows, order, level, places, at);
    }

    /** For planning: whether a short search shows that the pattern has no match. */
    public boolean isPlainlyEmpty() {
        Cursor cursor = requireNonNull(current);
        boolean more = cursor.seek(start(0, 0), start(1, 0), start(2, 0), start(3, 0));
        for (int steps = 0; more && isInRange(cursor); steps++) {
            if (steps == SHORT_SEARCH || SupportCounts.level(cursor.value) >= level) {
                return false;
            }
            more = cursor.skipBelow(level);
        }
        return true;
    }

    private boolean isInRange(Cursor cursor) {
        for (int column = 0; column < prefix; column++) {
            if (cursor.key(column) != key[column]) {
                return false;
            }
        }
        return true;
    }

    /** The place by which the matches ascend, or -1 if the pattern gives them all. */
    public int sortedPlace() {
        return prefix < 4 ? order.place(prefix) : -1;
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
        long id = requireNonNull(current).key(order.column(place));
        return place == GRAPH ? graph(id) : id;
    }

    public boolean isAsserted() {
        return SupportCounts.isAsserted(requireNonNull(current).value);
    }

    /** The rows that it would pass for the pattern. It is good until the scan is opened again. */
    public ScanRange range() {
        long[] stored = current instanceof ExpandedCursor ? key.clone() : key;
        for (int place = 0; closure != null && current instanceof ExpandedCursor && place < GRAPH; place++) {
            stored[order.column(place)] = closure.storedAs(pattern[place], place, pattern[1]);
        }
        return new ScanRange(tables(), order, stored, prefix, row -> {
            long graph = graph(row.key(order.column(GRAPH)));
            return SupportCounts.level(row.value) >= level
                    && (pattern[GRAPH] == ANY ? graphs.contains(graph, false) : graph == pattern[GRAPH]);
        });
    }
}
