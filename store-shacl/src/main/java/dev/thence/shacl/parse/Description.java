package dev.thence.shacl.parse;

import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.model.ShapesGraph;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * What a shapes graph says of one node, read with the checks that make a shape well-formed.
 *
 * @param name says in an error which shape is at fault, as in "the shape ex:Person"
 */
public record Description(ShapesGraph graph, TermFormatter notation, Value node, Supplier<String> name) {
    /** Another node that is part of the same shape. */
    public Description part(Value other) {
        return new Description(graph, notation, other, name);
    }

    public InputException fault(String cause) {
        return new InputException(name.get() + " is ill-formed: " + cause);
    }

    InputException wrong(IRI property, Value value, String expected) {
        return fault(notation.brief(property) + " takes " + expected + ", but has "
                + (value.isBNode() ? "a blank node" : notation.brief(value)));
    }

    public List<Value> all(IRI property) {
        return graph.objects(node, property);
    }

    public boolean has(IRI property) {
        return !all(property).isEmpty();
    }

    public @Nullable Value optional(IRI property) {
        List<Value> values = all(property);
        if (values.size() > 1) {
            throw fault(notation.brief(property) + " takes one value, but has " + values.size());
        }
        return values.isEmpty() ? null : values.get(0);
    }

    public Value one(IRI property) {
        Value value = optional(property);
        if (value == null) {
            throw fault(notation.brief(property) + " is missing");
        }
        return value;
    }

    /** Only the literal {@code true} switches something on. */
    public boolean isTrue(IRI property) {
        Value value = optional(property);
        if (value != null
                && !(value instanceof Literal literal && literal.getDatatype().equals(XSD.BOOLEAN))) {
            throw wrong(property, value, "true or false");
        }
        return value != null && value.stringValue().equals("true");
    }

    IRI iri(IRI property, Value value) {
        if (value instanceof IRI iri) {
            return iri;
        }
        throw wrong(property, value, "an IRI");
    }

    Resource resource(IRI property, Value value, String expected) {
        if (value instanceof Resource resource) {
            return resource;
        }
        throw wrong(property, value, expected);
    }

    Literal literal(IRI property, Value value) {
        if (value instanceof Literal literal) {
            return literal;
        }
        throw wrong(property, value, "a literal");
    }

    String string(IRI property) {
        return literal(property, one(property)).getLabel();
    }

    List<Literal> messages() {
        return all(SHACL.MESSAGE).stream()
                .map(value -> literal(SHACL.MESSAGE, value))
                .toList();
    }

    /** A count or a length. One that no data could reach is lowered to another such. */
    long count(IRI property) {
        Value value = one(property);
        if (value instanceof Literal literal
                && XMLDatatypeUtil.isIntegerDatatype(literal.getDatatype())
                && literal.getLabel().matches("\\+?\\d{1,40}")) {
            return new BigInteger(literal.getLabel())
                    .min(BigInteger.valueOf(Long.MAX_VALUE / 2))
                    .longValue();
        }
        throw wrong(property, value, "a whole number that is not negative");
    }

    /** The members of a list, which is a value of the property. */
    public List<Value> list(IRI property, Value head) {
        List<Value> members = new ArrayList<>();
        Set<Value> cells = new HashSet<>();
        for (Value cell = head; !cell.equals(RDF.NIL); ) {
            List<Value> first = graph.objects(cell, RDF.FIRST);
            List<Value> rest = graph.objects(cell, RDF.REST);
            if (first.size() != 1 || rest.size() != 1 || !cells.add(cell)) {
                throw members.isEmpty() && first.isEmpty()
                        ? wrong(property, head, "a list in round brackets")
                        : fault("the list of " + notation.brief(property) + " forks, has no end, or lacks a member");
            }
            members.add(first.get(0));
            cell = rest.get(0);
        }
        return members;
    }
}
