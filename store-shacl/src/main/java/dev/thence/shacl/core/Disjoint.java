package dev.thence.shacl.core;

import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:disjoint}. */
public record Disjoint(IRI other) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.DISJOINT_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "not be a value of " + notation.apply(other) + " too";
    }

    @Override
    public Check bind(Context context) {
        Walk walk = Walk.of(new PropertyPath.Link(other), true, context.data());
        return focus -> {
            if (!focus.values.isEmpty()) {
                for (long value : walk.from(focus.node)) {
                    if (focus.hasValue(value)) {
                        focus.fail(value);
                    }
                }
            }
        };
    }

    @Override
    public void reads(PropertyPath toValues, Consumer<Read> out) {
        out.accept(new Read.Link(Paths.SELF, other, true, null));
    }
}
