package dev.thence.sail;

import dev.thence.sparql.data.SnapshotIteration;
import dev.thence.store.layer.Snapshot;
import java.util.PrimitiveIterator;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/** The names of a snapshot's graphs. It takes over the caller's hold on the snapshot. */
final class GraphNames extends SnapshotIteration<Resource> {
    private final Snapshot snapshot;
    private final PrimitiveIterator.OfLong graphs;

    GraphNames(Snapshot snapshot) {
        this.snapshot = snapshot;
        this.graphs = snapshot.graphs().iterator();
    }

    @Override
    protected @Nullable Resource read() {
        return graphs.hasNext() ? (Resource) snapshot.dictionary().term(graphs.nextLong()) : null;
    }

    @Override
    protected void release() {
        snapshot.close();
    }
}
