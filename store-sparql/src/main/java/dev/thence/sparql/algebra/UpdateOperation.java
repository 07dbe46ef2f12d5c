package dev.thence.sparql.algebra;

import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/** One operation of an update request. */
public sealed interface UpdateOperation {
    /**
     * {@code DELETE} and {@code INSERT} in all their forms. The forms with {@code DATA} have an empty pattern.
     *
     * @param where selects the templates' variables; its dataset is that of {@code USING}
     */
    record Modify(
            List<QuadTemplate> delete,
            List<QuadTemplate> insert,
            Query where,
            @Nullable IRI with) implements UpdateOperation {}

    /** {@code LOAD}. */
    record Load(IRI source, @Nullable IRI graph, boolean silent) implements UpdateOperation {}

    /** {@code CLEAR} and {@code DROP}, which are the same where a graph exists exactly while it holds a triple. */
    record Clear(Target target, @Nullable IRI graph) implements UpdateOperation {}

    /** {@code CREATE}. */
    record Create(IRI graph, boolean silent) implements UpdateOperation {}

    /**
     * {@code ADD}; {@code COPY}, which clears the destination first; and {@code MOVE}, which clears both. Null is
     * {@code DEFAULT}.
     */
    record Transfer(@Nullable IRI from, @Nullable IRI to, boolean clearsDestination, boolean clearsSource)
            implements UpdateOperation {}

    /** What is cleared. */
    enum Target {
        GRAPH,
        DEFAULT,
        NAMED,
        ALL
    }
}
