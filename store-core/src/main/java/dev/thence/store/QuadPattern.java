package dev.thence.store;

import dev.thence.Regime;
import dev.thence.quad.Graphs;
import dev.thence.quad.Index;
import dev.thence.quad.Scan;
import dev.thence.quad.Tally;
import dev.thence.storage.Cursor;
import dev.thence.term.Dictionary;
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
        return new Scan(snapshot, regime, graphs == null ? Graphs.ALL : Graphs.of(dictionary, graphs), distinct)
                .open(id(dictionary, subject), id(dictionary, predicate), id(dictionary, object), Scan.ANY);
    }

    private static long id(Dictionary dictionary, @Nullable Value term) {
        return term == null ? Scan.ANY : dictionary.id(term);
    }

    /** Whether the same quads match in two committed snapshots. */
    boolean isSameIn(Snapshot earlier, Snapshot later) {
        if (regime == Regime.OWL_RL || regime == Regime.RULES) {
            // Working a whole closure out again to compare it would cost more than running the transaction again.
            return false;
        }
        Scan before = scan(earlier);
        Scan after = scan(later);
        Cursor spog = later.cursor(Index.SPOG);
        long matches = 0;
        for (; before.next(); matches++) {
            if (Tally.level(spog.get(before.get(0), before.get(1), before.get(2), before.get(3)))
                    < Tally.level(regime)) {
                return false;
            }
        }
        while (matches >= 0 && after.next()) {
            matches--;
        }
        return matches == 0;
    }
}
