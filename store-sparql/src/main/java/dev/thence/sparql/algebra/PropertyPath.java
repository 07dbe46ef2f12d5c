package dev.thence.sparql.algebra;

import java.util.List;
import java.util.function.Function;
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

    /** The paths that it is made of. */
    default List<PropertyPath> parts() {
        if (this instanceof Repeat repeat) {
            return List.of(repeat.path());
        }
        if (this instanceof Inverse inverse) {
            return List.of(inverse.path());
        }
        return this instanceof Chain chain
                ? chain.steps()
                : this instanceof Alternatives alternatives ? alternatives.choices() : List.of();
    }

    /** The same path with each link replaced. */
    default PropertyPath withLinks(Function<Link, PropertyPath> replacement) {
        List<PropertyPath> parts = Lists.map(parts(), part -> part.withLinks(replacement));
        if (this instanceof Repeat repeat) {
            return new Repeat(parts.get(0), repeat.zero(), repeat.many());
        }
        if (this instanceof Inverse) {
            return new Inverse(parts.get(0));
        }
        if (this instanceof Link link) {
            return replacement.apply(link);
        }
        return this instanceof Chain ? new Chain(parts) : this instanceof Alternatives ? new Alternatives(parts) : this;
    }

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
