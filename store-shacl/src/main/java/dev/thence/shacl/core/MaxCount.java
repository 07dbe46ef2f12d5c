package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:maxCount}. */
public record MaxCount(long most) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.MAX_COUNT_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return most == 0 ? "have no value" : "have at most " + Wording.count(most, "value");
    }

    @Override
    public Check bind(Context context) {
        return focus -> {
            if (focus.values.size() > most) {
                focus.fail(Ids.NONE);
            }
        };
    }
}
