package dev.thence.sparql.algebra;

import java.util.List;

/**
 * An aggregate, and the variable that takes its result.
 *
 * @param arguments one expression; for {@link Kind#COUNT_ROWS}, the variables that tell rows apart
 * @param parameter the separator of {@code GROUP_CONCAT}, or the IRI of a custom aggregate. That of {@code geof:aggConcaveHull} may be followed by a space and its second argument
 */
public record Aggregate(
        Variable variable, Aggregate.Kind kind, boolean distinct, List<Expression> arguments, String parameter) {
    /** The set functions. */
    public enum Kind {
        /** {@code COUNT(*)}. */
        COUNT_ROWS,
        COUNT,
        SUM,
        AVG,
        MIN,
        MAX,
        SAMPLE,
        GROUP_CONCAT,
        CUSTOM
    }

    public Aggregate withArguments(List<Expression> others) {
        return new Aggregate(variable, kind, distinct, others, parameter);
    }

    /** The name of a custom aggregate. */
    public String iri() {
        return parameter.replaceFirst(" .*", "");
    }
}
