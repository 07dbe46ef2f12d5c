package dev.thence.shacl.core;

import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:in}. */
public record In(Set<Value> members) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.IN_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be " + Wording.choice(members, notation);
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        return Check.ofEachValue(value -> members.contains(terms.term(value)));
    }
}
