package dev.thence.shacl.core;

import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:minLength}, or else {@code sh:maxLength}. */
public record Length(boolean isMinimum, long bound) implements Constraint {
    @Override
    public IRI component() {
        return isMinimum ? SHACL.MIN_LENGTH_CONSTRAINT_COMPONENT : SHACL.MAX_LENGTH_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return (isMinimum ? "have at least " : "have at most ") + Wording.count(bound, "character");
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        return Check.ofEachValue(value -> {
            String text = terms.term(value).stringValue();
            int length = text.codePointCount(0, text.length());
            return !Ids.isBlank(value) && !Ids.isTripleTerm(value) && (isMinimum ? length >= bound : length <= bound);
        });
    }
}
