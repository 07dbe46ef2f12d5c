package dev.thence.shacl.core;

import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.sparql.expr.TermTests;
import dev.thence.term.Ids;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:pattern}, with its {@code sh:flags}. */
public record MatchesPattern(String expression, String flags) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.PATTERN_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "match " + notation.apply(Values.literal(expression));
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        Predicate<String> regex = TermTests.regex(expression, flags, context.data().meter);
        return Check.ofEachValue(value -> !Ids.isBlank(value)
                && !Ids.isTripleTerm(value)
                && regex.test(terms.term(value).stringValue()));
    }
}
