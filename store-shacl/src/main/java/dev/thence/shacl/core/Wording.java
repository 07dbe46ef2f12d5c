package dev.thence.shacl.core;

import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;

/** The parts of which constraints make their requirements. */
final class Wording {
    private static final int MAX_LISTED = 6;

    private Wording() {}

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    static <T> String choice(Collection<T> items, Function<T, String> wording) {
        return items.isEmpty() ? "one of an empty list" : list(items, wording, " or ");
    }

    static String conforming(List<Shape> shapes, Function<Value, String> notation) {
        return list(shapes, shape -> conforming(shape, notation), "; ");
    }

    /** A shape that has no name is told by what it asks, if that is short. */
    static String conforming(Shape shape, Function<Value, String> notation) {
        if (shape.node.isIRI()) {
            return "conform to " + notation.apply(shape.node);
        }
        if (shape.constraints.isEmpty()
                && shape.path == null
                && shape.properties.size() == 1
                && shape.properties.get(0).properties.isEmpty()) {
            return conforming(shape.properties.get(0), notation);
        }
        if (shape.constraints.isEmpty() || !ShapeSet.named(shape).isEmpty()) {
            return "conform to the shape that is given there";
        }
        return list(shape.constraints, constraint -> constraint.requirement(notation), " and ")
                + (shape.path == null ? "" : " for " + Paths.text(shape.path, notation));
    }

    private static <T> String list(Collection<T> items, Function<T, String> wording, String separator) {
        return items.stream().limit(MAX_LISTED).map(wording).collect(Collectors.joining(separator))
                + (items.size() > MAX_LISTED ? separator + (items.size() - MAX_LISTED) + " more" : "");
    }
}
