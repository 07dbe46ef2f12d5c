package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:hasValue}. */
public record HasValue(Value value) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.HAS_VALUE_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "have the value " + notation.apply(value);
    }

    @Override
    public Check bind(Context context) {
        long id = context.data().terms.constant(value);
        return focus -> {
            if (!focus.hasValue(id)) {
                focus.fail(Ids.NONE);
            }
        };
    }
}
