package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Shape;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:xone}. Conforming helps a node to reach one shape and harms it past that, so it refers to each shape both ways. */
public record Xone(List<Shape> shapes) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.XONE_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "do exactly one of these: " + Wording.conforming(shapes, notation);
    }

    @Override
    public Check bind(Context context) {
        List<LongPredicate> helping = shapes.stream()
                .map(shape -> context.conformance(new Reference(shape, true)))
                .toList();
        List<LongPredicate> harming = shapes.stream()
                .map(shape -> context.conformance(new Reference(shape, false)))
                .toList();
        return Check.ofEachValue(value -> helping.stream().anyMatch(test -> test.test(value))
                && harming.stream().filter(test -> test.test(value)).count() <= 1);
    }

    @Override
    public List<Reference> references() {
        return shapes.stream()
                .flatMap(shape -> Stream.of(new Reference(shape, true), new Reference(shape, false)))
                .toList();
    }
}
