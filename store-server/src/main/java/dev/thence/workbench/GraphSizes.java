package dev.thence.workbench;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;

/** The graphs of a store, with their asserted triples. */
public final class GraphSizes {
    private static final int PAGE = 200;

    private final SnapshotView snapshotView;

    public GraphSizes(SnapshotView view) {
        snapshotView = view;
    }

    static long of(SnapshotView snapshotView, long graph) {
        Scan quad = new Scan(snapshotView.snapshot, Regime.SIMPLE, GraphSet.ALL, false)
                .open(Scan.ANY, Scan.ANY, Scan.ANY, graph);
        long triples = 0;
        while (snapshotView.next(quad)) {
            triples++;
        }
        return triples;
    }

    /** Writes the size of the unnamed graph, and a page of the named ones, the largest first. */
    public void write(int offset) throws IOException {
        record Sized(long graph, long triples) {}
        List<Sized> graphs = snapshotView
                .snapshot
                .graphs()
                .mapToObj(graph -> new Sized(graph, of(snapshotView, graph)))
                .sorted(Comparator.comparingLong(Sized::triples).reversed())
                .toList();
        JsonGenerator json = snapshotView.json;
        json.writeStartObject();
        json.writeNumberField(
                "unnamed",
                snapshotView.snapshot.summary().asserted()
                        - graphs.stream().mapToLong(Sized::triples).sum());
        json.writeNumberField("total", graphs.size());
        json.writeArrayFieldStart("graphs");
        for (Sized sized : graphs.stream().skip(offset).limit(PAGE).toList()) {
            json.writeStartObject();
            snapshotView.write("term", sized.graph);
            json.writeNumberField("triples", sized.triples);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
