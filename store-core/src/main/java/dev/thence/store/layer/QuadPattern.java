package dev.thence.store.layer;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.limit.Cancellation;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.term.Ids;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A pattern in terms, which means the same in every snapshot. Null matches anything; null graphs means all. */
public record QuadPattern(
        @Nullable Value subject,
        @Nullable Value predicate,
        @Nullable Value object,
        @Nullable List<@Nullable Value> graphs,
        Regime regime) {
    /** Opens a scan for the matching quads. */
    public Scan scan(Snapshot snapshot) {
        return scan(snapshot, false);
    }

    /** With {@code distinct}, a triple in several of the graphs matches once. */
    public Scan scan(Snapshot snapshot, boolean distinct) {
        Dictionary dictionary = snapshot.dictionary();
        // An unknown term has the id NONE, which no quad has in its triple.
        return new Scan(snapshot, regime, graphs == null ? GraphSet.ALL : GraphSet.of(dictionary, graphs), distinct)
                .open(id(dictionary, subject), id(dictionary, predicate), id(dictionary, object), Scan.ANY);
    }

    private static long id(Dictionary dictionary, @Nullable Value term) {
        return term == null ? Scan.ANY : dictionary.id(term);
    }

    /** Whether the same quads match in two snapshots, each of which has the regime's facts. */
    public boolean isSameIn(Snapshot earlier, Snapshot later, Cancellation cancellation) {
        Scan probe = new Scan(later, regime, GraphSet.ALL, false);
        long matches = 0;
        for (Scan before = scan(earlier); before.next(); matches++) {
            if ((matches & 0xfff) == 0xfff) {
                cancellation.check();
            }
            long[] quad = new long[4];
            Arrays.setAll(quad, place -> later.idOf(before.get(place), earlier));
            if (!holds(probe, quad)) {
                return false;
            }
        }
        for (Scan after = scan(later); matches >= 0 && after.next(); ) {
            matches--;
        }
        return matches == 0;
    }

    /** A closure's rows do not name the unnamed graph in their keys, so a scan finds those only by their triples. */
    private static boolean holds(Scan probe, long[] quad) {
        long graph = quad[Scan.GRAPH];
        return probe.open(quad[0], quad[1], quad[2], graph == Ids.NONE ? Scan.ANY : graph)
                        .next()
                && probe.get(Scan.GRAPH) == graph;
    }
}
