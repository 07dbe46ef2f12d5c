package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Shape;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:and}. */
public record And(List<Shape> shapes) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.AND_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "do all of these: " + Wording.conforming(shapes, notation);
    }

    @Override
    public Check bind(Context context) {
        LongPredicate[] tests = references().stream().map(context::conformance).toArray(LongPredicate[]::new);
        return Check.ofEachValue(value -> {
            for (LongPredicate test : tests) {
                if (!test.test(value)) {
                    return false;
                }
            }
            return true;
        });
    }

    @Override
    public List<Reference> references() {
        return shapes.stream().map(shape -> new Reference(shape, true)).toList();
    }
}
