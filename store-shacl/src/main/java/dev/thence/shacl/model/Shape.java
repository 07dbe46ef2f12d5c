package dev.thence.shacl.model;

import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/** A node shape or a property shape. Shapes may refer to one another in circles, so each is made first and then defined. */
public final class Shape {
    /** The place among all the shapes of its graph. */
    public final int number;

    public final Resource node;

    /** Null in a node shape. */
    public final @Nullable PropertyPath path;

    public final IRI severity;
    public final List<Literal> messages;
    public final List<Target> targets = new ArrayList<>(0);
    public final List<Constraint> constraints = new ArrayList<>(2);

    /** The values of {@code sh:property}, whose results are this shape's too. */
    public final List<Shape> properties = new ArrayList<>(0);

    /** For a blank node, the nearest shape with an IRI that it is written within, if there is one. */
    public @Nullable IRI owner;

    public Shape(int number, Resource node, @Nullable PropertyPath path, IRI severity, List<Literal> messages) {
        this.number = number;
        this.node = node;
        this.path = path;
        this.severity = severity;
        this.messages = messages;
    }

    /** The path from a focus node to its value nodes. */
    public PropertyPath toValues() {
        return path == null ? Paths.SELF : path;
    }

    /** Whether every node conforms to it, as to a deactivated shape. */
    public boolean isEmpty() {
        return constraints.isEmpty() && properties.isEmpty();
    }

    /** Gives what its path and its constraints read, apart from what the shapes that they name do. */
    public void reads(Consumer<Read> out) {
        Read.along(Paths.SELF, toValues(), true, out);
        constraints.forEach(constraint -> constraint.reads(toValues(), out));
    }

    /** The shapes that its constraints name. */
    public Stream<Constraint.Reference> references() {
        return constraints.stream().flatMap(constraint -> constraint.references().stream());
    }
}
