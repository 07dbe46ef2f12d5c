package dev.thence.sparql.expr;

import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A compiled expression. It may keep state between rows, so it belongs to one thread. */
@FunctionalInterface
public interface Evaluator {
    /** Null for an error. */
    @Nullable
    Value evaluate(Row row);

    /** Whether the effective boolean value is true. */
    default boolean holds(Row row) {
        return Boolean.TRUE.equals(Literals.truth(evaluate(row)));
    }
}
