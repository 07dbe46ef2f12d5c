package dev.thence.store;

import dev.thence.StoreException;
import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.Scan;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.FactDelta;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.ConformanceDelta;
import dev.thence.store.transaction.WriteSet;
import dev.thence.term.Ids;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.jspecify.annotations.Nullable;

/** The step of a commit that applies a store's own shapes. A store that has none loads nothing for it. */
final class ShapeUpkeep {
    /** A commit of more quads than this, and of more than a tenth of the store, is validated as a whole. */
    private static final int MANY_QUADS = 1000;

    private final Store store;

    /** The shapes of the last commit that was tried. The writer's lock guards these. */
    private String text = "";

    private ShapeLanguage.@Nullable Keeper keeper;

    ShapeUpkeep(Store store) {
        this.store = store;
    }

    private ShapeLanguage.Keeper read(String shapes) {
        return ServiceLoader.load(ShapeLanguage.class, ShapeUpkeep.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new StoreException("a store with shapes of its own needs the module store-sail"))
                .read(shapes, store);
    }

    /**
     * Brings a write set's nonconforming nodes up to date, under the shapes that it will leave. The caller is the writer.
     *
     * @param judged whether the shapes may refuse the commit. A replica takes what its primary took
     */
    void run(WriteSet writeSet, String shapes, boolean judged) {
        if (!shapes.equals(text)) {
            keeper = shapes.isEmpty() ? null : read(shapes);
        }
        text = shapes;
        Snapshot base = writeSet.base();
        boolean sameShapes = shapes.equals(Setting.SHAPES.in(base.summary()));
        if (sameShapes && writeSet.hasConformanceOfBase() && (keeper == null || !writeSet.changesAnything())) {
            return;
        }
        writeSet.editConformance((after, out) -> {
            long quads = writeSet.addedQuads() + writeSet.removedQuads();
            boolean afresh = !sameShapes
                    || !writeSet.hasConformanceOfBase()
                    || !after.summary().reasoning().equals(base.summary().reasoning())
                    || quads > Math.max(MANY_QUADS, base.summary().asserted() / 10);
            if (afresh) {
                out.removeAll(after);
            }
            if (keeper != null) {
                FactDelta delta = afresh ? null : writeSet.delta();
                keeper.keep(new ShapeLanguage.Commit(base, after, delta, judged, writeSet.tempSpace()), out);
            }
        });
    }

    /** The graph that holds a store's shapes, and which a removal therefore spares unless it names it. It is {@link Scan#ANY} if none does. */
    static long shapeGraph(String shapes, Snapshot snapshot) {
        long graph =
                shapes.endsWith(ShapeLanguage.IN_SHAPE_GRAPH) && shapes.lines().count() == 1
                        ? snapshot.dictionary().id(RDF4J.SHACL_SHAPE_GRAPH)
                        : Ids.NONE;
        return graph == Ids.NONE ? Scan.ANY : graph;
    }

    /** Compares a snapshot's nonconforming nodes with those that a new validation finds. */
    void verify(Snapshot snapshot, TempSpace tempSpace, Consumer<String> faults) {
        Interner terms = new Interner(snapshot.dictionary(), Long.MAX_VALUE);
        ConformanceDelta difference = new ConformanceDelta(terms, terms::intern, tempSpace);
        difference.removeAll(snapshot);
        String shapes = Setting.SHAPES.in(snapshot.summary());
        if (!shapes.isEmpty()) {
            ShapeLanguage.Keeper fresh = read(shapes);
            if (!fresh.isRepeatable(snapshot)) {
                return;
            }
            fresh.keep(new ShapeLanguage.Commit(snapshot, snapshot, null, false, tempSpace), difference);
        }
        Rows wrong = difference.rows(Index.NONCONFORMING).get(0);
        if (wrong.next()) {
            faults.accept("the kept results of the shape " + terms.term(wrong.k0)
                    + (wrong.value == 0 ? " have " : " lack ") + terms.term(wrong.k1) + ", unlike a new validation");
        }
    }
}
