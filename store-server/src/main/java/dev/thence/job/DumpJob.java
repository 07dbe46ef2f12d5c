package dev.thence.job;

import dev.thence.Regime;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.Format;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.Export;
import java.io.IOException;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;

/** Writes out a store, or one graph of it unless that is "". */
public record DumpJob(Regime regime, Format format, String graph) implements Job {
    @Override
    public Effect effect() {
        return Effect.READS_ALL;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        IRI name = graph.isEmpty() ? null : ReadOptions.absoluteIri(graph);
        try (Snapshot snapshot = session.store().under(regime, session.store().snapshot(), session.budget())) {
            if (name != null && !snapshot.hasGraph(snapshot.dictionary().id(name))) {
                session.notes().accept("warning: the store has no graph <" + name + ">");
            } else if (name == null
                    && Format.OF_TRIPLES.contains(format)
                    && !Format.OF_QUADS.contains(format)
                    && snapshot.graphs().findAny().isPresent()) {
                session.notes()
                        .accept("warning: " + format
                                + " has no named graphs, so this is their union. To keep them use nquads or trig");
            }
            Export.write(snapshot, name == null ? null : List.of(name), regime, format, true, session.out());
        }
        return true;
    }
}
