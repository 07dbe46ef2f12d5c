package dev.thence.sparql.algebra;

import java.util.List;
import org.eclipse.rdf4j.model.IRI;

/** A property path. */
public sealed interface PropertyPath {
    /** One triple. */
    record Link(IRI predicate) implements PropertyPath {}

    /** One triple, forwards, with any predicate but these. */
    record Negated(List<IRI> predicates) implements PropertyPath {}

    /** {@code ^path}. */
    record Inverse(PropertyPath path) implements PropertyPath {}

    /** {@code a/b}. */
    record Chain(List<PropertyPath> steps) implements PropertyPath {}

    /** {@code a|b}. */
    record Alternatives(List<PropertyPath> choices) implements PropertyPath {}

    /** {@code ?} allows zero steps, {@code +} allows many, and {@code *} both. It gives each pair of ends once. */
    record Repeat(PropertyPath path, boolean zero, boolean many) implements PropertyPath {}

    /** Whether it may have no steps, and so lead from a node to itself. */
    default boolean mayBeEmpty() {
        return this instanceof Repeat repeat
                ? repeat.zero() || repeat.path().mayBeEmpty()
                : this instanceof Inverse inverse
                        ? inverse.path().mayBeEmpty()
                        : this instanceof Chain chain
                                ? chain.steps().stream().allMatch(PropertyPath::mayBeEmpty)
                                : this instanceof Alternatives alternatives
                                        && alternatives.choices().stream().anyMatch(PropertyPath::mayBeEmpty);
    }
}
