package dev.thence.quad;

import com.google.common.base.Suppliers;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.jspecify.annotations.Nullable;

/**
 * What one regime sees of a snapshot besides the RDFS closure: the tables of one or two {@link RuleClosure}s, and the triples that
 * hold for a member of a group because they are stored for its representative. Any number of threads may use it.
 */
public final class DerivedView {

    private final Indexes indexes;
    private final List<RuleClosure> closures;
    private final Supplier<Groups> groups;

    /** By predicate, whether any of its triples is about a large group of equal names. */
    private final Map<Long, Boolean> aboutGroups = new ConcurrentHashMap<>(0);

    private record Groups(TermGroups names, TermGroups restrictions, long equivalentClass) {}

    /**
     * The closures are given topmost first. The rows of OWL's so hide the tombstones that an upgrade leaves of the copy which the other had
     * of them.
     */
    public DerivedView(Indexes indexes, List<RuleClosure> closures) {
        this.indexes = indexes;
        this.closures = closures;
        this.groups = Suppliers.memoize(() -> {
            StoredGroups stored = StoredGroups.of(indexes, closures);
            return new Groups(
                    stored.names(),
                    stored.restrictions(),
                    stored.restrictions().isEmpty()
                            ? Ids.NONE
                            : indexes.dictionary().id(OWL.EQUIVALENTCLASS));
        });
    }

    public List<RuleClosure> closures() {
        return closures;
    }

    /** A bit for the direct facts, and one for the paths, of each closure. */
    int allKinds() {
        return (1 << (2 * closures.size())) - 1;
    }

    /**
     * The kinds of table that may have a predicate. Most predicates are in none, and a scan that leaves the tables out is as fast
     * as one under RDFS.
     */
    int kindsWith(long predicate) {
        int kinds = 0;
        for (int bit = 0; bit < 2 * closures.size(); bit++) {
            for (Table table : tablesOf(bit, QuadOrder.POSG)) {
                kinds |= predicate == Scan.ANY || table.mayStartWith(predicate) ? 1 << bit : 0;
            }
        }
        return kinds;
    }

    private List<Table> tablesOf(int bit, QuadOrder order) {
        return indexes.tables(closures.get(bit / 2).index(RuleClosure.DIRECT + bit % 2, order));
    }

    List<Table> tables(int kinds, QuadOrder order) {
        List<Table> tables = new ArrayList<>();
        for (int bit = 0; kinds >> bit != 0; bit++) {
            if ((kinds >> bit & 1) != 0) {
                tables.addAll(tablesOf(bit, order));
            }
        }
        return tables;
    }

    boolean hasGroups() {
        return !groups.get().names.isEmpty() || !groups.get().restrictions.isEmpty();
    }

    List<TermGroups> groups() {
        return List.of(groups.get().names, groups.get().restrictions);
    }

    /** Gives a stored triple, and all that it may stand for. */
    public void forEachVariant(long s, long p, long o, TripleView.Triples out) {
        Groups all = groups.get();
        boolean bothEnds = p == all.equivalentClass;
        for (long subject : variants(s, bothEnds)) {
            for (long predicate : variants(p, false)) {
                for (long object : variants(o, bothEnds || Vocabulary.hasClassForObject(p))) {
                    out.accept(subject, predicate, object);
                }
            }
        }
    }

    private LongList variants(long term, boolean asClass) {
        Groups all = groups.get();
        LongList variants = new LongArrayList(1);
        for (long each : asClass ? all.restrictions.standsFor(term) : new long[] {term}) {
            variants.addAll(LongList.of(all.names.standsFor(each)));
        }
        return variants;
    }

    /** The terms whose representatives differ between two views, either of which may be missing. */
    public static LongSet regrouped(@Nullable DerivedView one, @Nullable DerivedView other) {
        LongSet moved = new LongOpenHashSet(0);
        for (int kind = 0; kind < 2; kind++) {
            TermGroups these = one == null ? TermGroups.NONE : one.groups().get(kind);
            TermGroups those = other == null ? TermGroups.NONE : other.groups().get(kind);
            if (!these.equals(those)) {
                these.addMoved(those, moved);
                those.addMoved(these, moved);
            }
        }
        return moved;
    }

    /** Whether a pattern may have matches that are not stored. */
    boolean expands(long predicate, long object) {
        Groups all = groups.get();
        boolean ofNames = !all.names.isEmpty()
                && (predicate == Scan.ANY || aboutGroups.computeIfAbsent(predicate, this::isAboutNames));
        return ofNames
                || (!all.restrictions.isEmpty()
                        && (predicate == Scan.ANY
                                || predicate == all.equivalentClass
                                || (Vocabulary.hasClassForObject(predicate)
                                        && (object == Scan.ANY || all.restrictions.representative(object) != object))));
    }

    private boolean isAboutNames(long predicate) {
        TermGroups names = groups.get().names;
        SortedTriples bySubject = stored(QuadOrder.SPOG);
        SortedTriples byObject = stored(QuadOrder.POSG);
        return names.contains(predicate)
                || LongStream.of(names.representatives())
                        .anyMatch(name -> bySubject.seek(new long[] {name, predicate, 0}, 2)
                                || byObject.seek(new long[] {predicate, name, 0}, 2));
    }

    /** The term under which the triples of a term in some place of a pattern are stored. */
    long storedAs(long term, int place, long predicate) {
        Groups all = groups.get();
        long name = all.names.representative(term);
        return predicate == all.equivalentClass || (place == 2 && Vocabulary.hasClassForObject(predicate))
                ? all.restrictions.representative(name)
                : name;
    }

    private Cursor cursor(QuadOrder order) {
        List<Table> tables = new ArrayList<>(indexes.tables(order.index));
        tables.addAll(tables(allKinds(), order));
        return Cursor.over(tables);
    }

    private SortedTriples stored(QuadOrder order) {
        return SortedTriples.of(cursor(order));
    }

    /** Reads all that holds, stored or not. */
    ExpandedCursor expanded(QuadOrder order) {
        Groups all = groups.get();
        SortedTriples triples = stored(order);
        if (!all.restrictions.isEmpty()) {
            SortedTriples ofObjects = new Expansion(
                    SortedTriples.withPredicates(stored(order), order, Vocabulary.withClassesForObjects()),
                    all.restrictions,
                    order.column(2));
            SortedTriples ofBothEnds = new Expansion(
                    SortedTriples.withPredicates(stored(order), order, all.equivalentClass),
                    all.restrictions,
                    order.column(0),
                    order.column(2));
            triples = new TripleUnion(triples, ofObjects, ofBothEnds);
        }
        return new ExpandedCursor(
                cursor(order), all.names.isEmpty() ? triples : new Expansion(triples, all.names, 0, 1, 2), order);
    }
}
