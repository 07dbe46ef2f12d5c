package dev.thence.shacl.parse;

import dev.thence.sparql.algebra.PropertyPath;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** Reads a SHACL path. */
public final class PathParser {
    /** Parts may be shared, so a few triples can stand for a path of any size. */
    private static final int MAX_PARTS = 200;

    private static final List<IRI> OPERATORS = List.of(
            SHACL.INVERSE_PATH,
            SHACL.ALTERNATIVE_PATH,
            SHACL.ZERO_OR_MORE_PATH,
            SHACL.ONE_OR_MORE_PATH,
            SHACL.ZERO_OR_ONE_PATH);

    private final Description shape;
    private final Set<Value> open = new HashSet<>();
    private int parts;

    private PathParser(Description shape) {
        this.shape = shape;
    }

    /** The path that is a node's {@code sh:path}. */
    public static PropertyPath of(Description shape) {
        return new PathParser(shape).path(shape.one(SHACL.PATH));
    }

    private PropertyPath path(Value node) {
        if (++parts > MAX_PARTS) {
            throw shape.fault("its path has more parts than the limit of " + MAX_PARTS);
        }
        if (node instanceof IRI iri && !iri.equals(RDF.NIL)) {
            return new PropertyPath.Link(iri);
        }
        if (!open.add(node)) {
            throw shape.fault("its path contains itself");
        }
        PropertyPath path = compound(shape.part(node));
        open.remove(node);
        return path;
    }

    private PropertyPath compound(Description path) {
        if (path.has(RDF.FIRST)) {
            List<PropertyPath> steps = members(SHACL.PATH, path.node());
            return steps.size() == 1 ? steps.get(0) : new PropertyPath.Chain(steps);
        }
        List<IRI> used = OPERATORS.stream().filter(path::has).toList();
        if (used.size() != 1) {
            throw shape.wrong(
                    SHACL.PATH,
                    path.node(),
                    "an IRI, a list of paths, or a node with one operator such as sh:inversePath");
        }
        IRI operator = used.get(0);
        if (operator.equals(SHACL.ALTERNATIVE_PATH)) {
            List<PropertyPath> choices = members(operator, path.one(operator));
            return choices.size() == 1 ? choices.get(0) : new PropertyPath.Alternatives(choices);
        }
        PropertyPath inner = path(path.one(operator));
        return operator.equals(SHACL.INVERSE_PATH)
                ? new PropertyPath.Inverse(inner)
                : new PropertyPath.Repeat(
                        inner, !operator.equals(SHACL.ONE_OR_MORE_PATH), !operator.equals(SHACL.ZERO_OR_ONE_PATH));
    }

    private List<PropertyPath> members(IRI property, Value list) {
        if (list.equals(RDF.NIL)) {
            throw shape.fault("its path has an empty list of alternatives");
        }
        return shape.list(property, list).stream().map(this::path).toList();
    }
}
