package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:minCount}. */
public record MinCount(long least) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.MIN_COUNT_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "have at least " + Wording.count(least, "value");
    }

    @Override
    public Check bind(Context context) {
        return focus -> {
            if (focus.values.size() < least) {
                focus.fail(Ids.NONE);
            }
        };
    }
}
