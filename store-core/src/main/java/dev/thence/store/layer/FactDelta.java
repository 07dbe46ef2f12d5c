package dev.thence.store.layer;

import com.google.common.collect.Sets;
import dev.thence.Regime;
import dev.thence.quad.DerivedView;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Index;
import dev.thence.quad.Scan;
import dev.thence.quad.SupportCounts;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The facts that one state of a store has and an earlier one lacks, and the other way round, under each regime that is kept up to date.
 * Nothing is worked out until it is read, and the answer may be larger than the heap.
 *
 * <p>A fact can differ only if a layer that the two states do not share has its row, or that of the representatives of its terms, or
 * if one of its terms has changed its group. Each such candidate is looked up in both.
 */
public final class FactDelta {

    /** Takes a quad, whose ids are those of the later state. */
    @FunctionalInterface
    public interface Changes {
        void accept(boolean gained, long s, long p, long o, long g);
    }

    /** Takes a quad with the regimes that have gained it, or lost it. Each regime has the bit of its place in {@link Regime}. */
    @FunctionalInterface
    public interface RegimeChanges {
        void accept(boolean gained, int regimes, long s, long p, long o, long g);
    }

    private final Snapshot before;
    private final Snapshot after;
    private final TempSpace tempSpace;

    /** The caller keeps both open. The later must have all the ids of the earlier. */
    public FactDelta(Snapshot before, Snapshot after, TempSpace tempSpace) {
        this.before = before;
        this.after = after;
        this.tempSpace = tempSpace;
    }

    /** Gives each quad that differs once, in SPOG order. A state that does not maintain OWL 2 RL has what RDFS gives in its place. */
    public void forEach(Regime regime, Changes out) {
        State earlier = new State(before, regime);
        State later = new State(after, regime);
        Sorter candidates = Sorter.combining(tempSpace, RowMerge.NEWEST);
        for (Layer layer : Sets.symmetricDifference(Set.copyOf(before.layers()), Set.copyOf(after.layers()))) {
            for (Index index : earlier.view == null && later.view == null ? List.of(Index.SPOG) : Index.PRIMARY) {
                addRows(layer.table(index).read(), index == Index.SPOG, List.of(earlier, later), candidates);
            }
        }
        for (long term : DerivedView.regrouped(earlier.view, later.view)) {
            earlier.addTriplesOf(term, candidates);
            later.addTriplesOf(term, candidates);
        }
        for (Rows quad = candidates.sorted(); quad.next(); ) {
            boolean holds = later.has(quad);
            if (holds != earlier.has(quad)) {
                out.accept(holds, quad.k0, quad.k1, quad.k2, quad.k3);
            }
        }
    }

    /** The bit that stands for a regime. */
    @SuppressWarnings("EnumOrdinal") // The feed's format has them in this order.
    public static int bit(Regime regime) {
        return 1 << regime.ordinal();
    }

    /** Gives what {@link #forEach} gives under each regime. Those that have no closure of rules take one pass between them. */
    public void forEachRegime(RegimeChanges out) {
        int[] seenFrom = new int[SupportCounts.level(Regime.SIMPLE) + 1];
        for (Regime regime : Regime.values()) {
            if (hasClosure(before, regime) || hasClosure(after, regime)) {
                forEach(regime, (gained, s, p, o, g) -> out.accept(gained, bit(regime), s, p, o, g));
            } else {
                for (int level = SupportCounts.level(regime); level < seenFrom.length; level++) {
                    seenFrom[level] |= bit(regime);
                }
            }
        }
        List<Table> differing =
                Sets.symmetricDifference(Set.copyOf(before.layers()), Set.copyOf(after.layers())).stream()
                        .map(layer -> layer.table(Index.SPOG))
                        .toList();
        Cursor earlier = before.cursor(Index.SPOG);
        Cursor later = after.cursor(Index.SPOG);
        for (Rows quad = RowMerge.of(differing, false); quad.next(); ) {
            int had = seenFrom[SupportCounts.level(earlier.getOnward(quad.k0, quad.k1, quad.k2, quad.k3))];
            int has = seenFrom[SupportCounts.level(later.getOnward(quad.k0, quad.k1, quad.k2, quad.k3))];
            if (had != has) {
                out.accept(has > had, had ^ has, quad.k0, quad.k1, quad.k2, quad.k3);
            }
        }
    }

    private static boolean hasClosure(Snapshot snapshot, Regime regime) {
        // An OWL closure that a query has had worked out is no part of the store.
        boolean kept = regime != Regime.OWL_RL || snapshot.summary().reasoning().owl();
        return kept && snapshot.has(regime) && snapshot.derived(regime) != null;
    }

    /** A quad in a named graph may also hide the same triple as a conclusion in the unnamed one. */
    private void addRows(Rows row, boolean ofQuads, List<State> states, Sorter candidates) {
        while (row.next()) {
            if (ofQuads) {
                candidates.add(row.k0, row.k1, row.k2, row.k3, 1);
            }
            for (State state : states) {
                if (state.view != null && Ids.isLegalTriple(row.k0, row.k1)) {
                    state.view.forEachVariant(
                            row.k0, row.k1, row.k2, (s, p, o) -> candidates.add(s, p, o, Ids.NONE, 1));
                }
            }
        }
    }

    private static final class State {
        final @Nullable DerivedView view;
        final Scan ofAll;
        final Scan ofUnnamed;

        State(Snapshot snapshot, Regime wanted) {
            Regime regime = snapshot.has(wanted) ? wanted : Regime.RDFS;
            view = snapshot.derived(regime);
            ofAll = new Scan(snapshot, regime, GraphSet.ALL, false);
            ofUnnamed = new Scan(snapshot, regime, GraphSet.of(Ids.NONE), false);
        }

        boolean has(Rows quad) {
            return quad.k3 == Ids.NONE
                    ? ofUnnamed.open(quad.k0, quad.k1, quad.k2, Scan.ANY).next()
                    : ofAll.open(quad.k0, quad.k1, quad.k2, quad.k3).next();
        }

        void addTriplesOf(long term, Sorter out) {
            for (int place = 0; place < 3; place++) {
                ofUnnamed.open(
                        place == 0 ? term : Scan.ANY,
                        place == 1 ? term : Scan.ANY,
                        place == 2 ? term : Scan.ANY,
                        Scan.ANY);
                while (ofUnnamed.next()) {
                    out.add(ofUnnamed.get(0), ofUnnamed.get(1), ofUnnamed.get(2), Ids.NONE, 1);
                }
            }
        }
    }
}
