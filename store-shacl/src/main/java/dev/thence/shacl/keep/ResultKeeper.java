package dev.thence.shacl.keep;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.data.KnownIds;
import dev.thence.store.ShapeLanguage;
import dev.thence.store.Store;
import dev.thence.store.layer.FactDelta;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.ConformanceDelta;
import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.jspecify.annotations.Nullable;

/** Keeps the nonconforming nodes of one store up to date under one set of shapes. */
final class ResultKeeper implements ShapeLanguage.Keeper {
    private record Indexed(Shapes shapes, ReadIndex index, KnownIds ids) {}

    private final Shapes stored;
    private final Store store;

    /** Null while they are to be read from RDF4J's shape graph, which the last commit that was tried may have changed. */
    private @Nullable Indexed current;

    ResultKeeper(Shapes stored, Store store) {
        this.stored = stored;
        this.store = store;
    }

    private Indexed indexed(Snapshot state) {
        Shapes shapes = stored.in(state);
        return new Indexed(shapes, new ReadIndex(shapes.source().shapes), new KnownIds());
    }

    @Override
    public void keep(ShapeLanguage.Commit commit, ConformanceDelta out) {
        if (!commit.after().has(stored.regime())) {
            throw new InputException("the store's shapes are under " + stored.regime()
                    + ", so the store must maintain that. Set maintain to " + stored.regime()
                    + ", or give the shapes another regime");
        }
        FactDelta delta = commit.delta();
        if (stored.isInRdf4jShapeGraph() && (delta == null || changesShapeGraph(delta, commit.after()))) {
            current = null;
            try (Revalidation run = new Revalidation(store, stored.in(commit.after()), new KnownIds(), commit, out)) {
                run.everything();
            }
            return;
        }
        current = current == null ? indexed(commit.after()) : current;
        try (Revalidation run = new Revalidation(store, current.shapes, current.ids, commit, out)) {
            if (delta == null) {
                run.everything();
            } else {
                run.affected(delta, current.index);
            }
        }
    }

    private static boolean changesShapeGraph(FactDelta delta, Snapshot after) {
        long graph = after.dictionary().id(RDF4J.SHACL_SHAPE_GRAPH);
        boolean[] changes = {false};
        delta.forEach(Regime.SIMPLE, (gained, s, p, o, g) -> changes[0] |= g == graph && graph != Ids.NONE);
        return changes[0];
    }

    @Override
    public boolean isRepeatable(Snapshot state) {
        return stored.in(state).source().shapes.isRepeatable();
    }
}
