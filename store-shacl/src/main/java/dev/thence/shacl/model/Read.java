package dev.thence.shacl.model;

import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Triples on which the results for a focus node may depend. A commit that changes none of them leaves those results as they are. */
public sealed interface Read {
    /** For what cannot be analysed. */
    Read EVERYTHING = new Anywhere(null, null, null);

    /**
     * The triples at the nodes to which a path leads from the focus node.
     *
     * @param predicate null for any
     * @param forwards whether those nodes are the subjects, and not the objects
     * @param other the term at the triples' other end, or null for any
     */
    record Link(
            PropertyPath to,
            @Nullable IRI predicate,
            boolean forwards,
            @Nullable Value other) implements Read {}

    /** The triples that make the nodes at the end of a path instances of a class. */
    record Type(PropertyPath to, Value type) implements Read {}

    /** The triples that match a pattern, whatever the focus node is. Null is any term. */
    record Anywhere(
            @Nullable Value subject,
            @Nullable IRI predicate,
            @Nullable Value object) implements Read {}

    /** Gives what following a path reads, from the nodes to which another leads. */
    static void along(PropertyPath to, PropertyPath path, boolean forwards, Consumer<Read> out) {
        if (path instanceof PropertyPath.Link || path instanceof PropertyPath.Negated) {
            out.accept(new Link(to, path instanceof PropertyPath.Link link ? link.predicate() : null, forwards, null));
        } else if (path instanceof PropertyPath.Inverse inverse) {
            along(to, inverse.path(), !forwards, out);
        } else if (path instanceof PropertyPath.Repeat repeat && repeat.many()) {
            PropertyPath earlier = directed(new PropertyPath.Repeat(repeat.path(), true, true), forwards);
            along(Paths.then(to, earlier), repeat.path(), forwards, out);
        } else if (path instanceof PropertyPath.Chain chain) {
            List<PropertyPath> taken = new ArrayList<>(List.of(to));
            for (PropertyPath step :
                    forwards ? chain.steps() : com.google.common.collect.Lists.reverse(chain.steps())) {
                along(new PropertyPath.Chain(List.copyOf(taken)), step, forwards, out);
                taken.add(directed(step, forwards));
            }
        } else {
            path.parts().forEach(part -> along(to, part, forwards, out));
        }
    }

    private static PropertyPath directed(PropertyPath path, boolean forwards) {
        return forwards ? path : new PropertyPath.Inverse(path);
    }
}
