package dev.thence.job;

import dev.thence.Regime;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.Locale;

/** Counts a store's triples under each regime, its graphs, terms and bytes. */
public record StatsJob() implements Job {
    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (Snapshot snapshot = session.store().snapshot()) {
            for (Regime regime : Regime.values()) {
                // Those that the store does not keep would cost a whole closure, or repeat a line.
                if (snapshot.has(regime)
                        && (regime != Regime.RULES
                                || !snapshot.summary().reasoning().rules().isEmpty())) {
                    session.budget().check();
                    line(
                            session,
                            "triples, " + regime,
                            new QuadPattern(null, null, null, null, regime)
                                    .scan(snapshot, true)
                                    .count());
                }
            }
            line(session, "asserted quads", snapshot.summary().asserted());
            line(session, "named graphs", snapshot.graphs().count());
            line(session, "terms", snapshot.dictionary().size());
            line(session, "commits", snapshot.summary().commit());
            line(session, "bytes", session.store().bytes());
        }
        return true;
    }

    private static void line(JobContext session, String name, long number) throws IOException {
        session.print(String.format(Locale.ROOT, "%-16s%12d", name, number));
    }
}
