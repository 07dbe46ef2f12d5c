package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Shape;
import java.util.List;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:not}. */
public record Not(Shape shape) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.NOT_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "not " + Wording.conforming(shape, notation);
    }

    @Override
    public Check bind(Context context) {
        return Check.ofEachValue(context.conformance(references().get(0)).negate());
    }

    @Override
    public List<Reference> references() {
        return List.of(new Reference(shape, false));
    }
}
