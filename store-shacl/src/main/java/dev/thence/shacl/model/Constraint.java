package dev.thence.shacl.model;

import dev.thence.shacl.data.DataGraph;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;

/** One constraint of a shape. It is immutable, and serves any number of validations. */
public interface Constraint {
    /** A shape against which value nodes are tested. It is <i>positive</i> if conforming to it can only help. */
    record Reference(Shape shape, boolean positive) {}

    /** What a constraint may use in one validation. */
    interface Context {
        DataGraph data();

        /** Tests whether nodes conform to a shape. The reference must be among the constraint's own. */
        LongPredicate conformance(Reference reference);
    }

    IRI component();

    /** What it asks, as the end of a sentence that starts with "It must". */
    String requirement(Function<Value, String> notation);

    Check bind(Context context);

    /** Gives what it reads besides the value nodes, to which the path leads, and besides what its references read. */
    default void reads(PropertyPath toValues, Consumer<Read> out) {}

    default List<Reference> references() {
        return List.of();
    }

    /** Whether the data alone decides its results, and not the time or chance too. */
    default boolean isRepeatable() {
        return true;
    }
}
