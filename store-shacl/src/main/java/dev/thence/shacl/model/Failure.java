package dev.thence.shacl.model;

import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A validation result whose terms have not been decoded.
 *
 * @param origin the focus node of the targeted shape from which it was reached
 * @param value {@link Ids#NONE} if it has none, or has a detail
 */
public record Failure(
        long origin,
        Shape shape,
        Constraint constraint,
        long focus,
        long value,
        @Nullable Detail detail) {

    /**
     * What a constraint says of one failure, beyond a value node.
     *
     * @param path null for the shape's own
     * @param messages none for the shape's own
     * @param source the node of a SPARQL constraint
     */
    public record Detail(
            @Nullable IRI path,
            @Nullable Value value,
            List<Literal> messages,
            @Nullable Resource source) {}

    /** What makes it the same result in another state of the data. A message may quote values that have changed. */
    public Failure identity() {
        return detail == null
                ? this
                : new Failure(
                        origin,
                        shape,
                        constraint,
                        focus,
                        value,
                        new Detail(detail.path, detail.value, List.of(), null));
    }
}
