package dev.thence.shacl.core;

import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Read;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:class}. */
public record HasClass(Value type) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.CLASS_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be an instance of " + notation.apply(type);
    }

    @Override
    public Check bind(Context context) {
        DataGraph data = context.data();
        return Check.ofEachValue(data.classes.test(data.terms.constant(type)));
    }

    @Override
    public void reads(PropertyPath toValues, Consumer<Read> out) {
        out.accept(new Read.Type(toValues, type));
    }
}
