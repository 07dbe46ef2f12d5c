package dev.thence.store;

import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.FactDelta;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.ConformanceDelta;
import org.jspecify.annotations.Nullable;

/** Reads a store's own shapes. The core knows them only as text, so the module that has SHACL provides this as a service. */
public interface ShapeLanguage {
    /** Ends a text of one line, which says that the shapes are the triples of RDF4J's shape graph. */
    String IN_SHAPE_GRAPH = " rdf4j=true\n";

    /** Throws an {@link dev.thence.InputException} that names the shape and the cause. */
    Keeper read(String text, Store store);

    /**
     * A commit that is about to be made. The later state has all the ids of the earlier.
     *
     * @param delta what differs between the states, or null if every node must be validated. The later state's table then
     *     counts as empty
     * @param judged whether the shapes may refuse it
     */
    record Commit(Snapshot before, Snapshot after, @Nullable FactDelta delta, boolean judged, TempSpace tempSpace) {}

    /** Keeps one set of shapes. Commits call it in turn. */
    interface Keeper {
        /** Notes the nodes that have ceased or come to conform. It refuses the commit by throwing. */
        void keep(Commit commit, ConformanceDelta out);

        /** Whether a state alone decides its results, and not the time or chance too. */
        boolean isRepeatable(Snapshot state);
    }
}
