package dev.thence.shacl.core;

import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.expr.TermTests;
import dev.thence.term.Ids;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:minInclusive} and its three siblings: each value node stands to the bound as the operator says. */
public record Range(Builtin operator, Literal bound) implements Constraint {
    @Override
    public IRI component() {
        return switch (operator) {
            case GREATER -> SHACL.MIN_EXCLUSIVE_CONSTRAINT_COMPONENT;
            case GREATER_OR_EQUAL -> SHACL.MIN_INCLUSIVE_CONSTRAINT_COMPONENT;
            case LESS -> SHACL.MAX_EXCLUSIVE_CONSTRAINT_COMPONENT;
            default -> SHACL.MAX_INCLUSIVE_CONSTRAINT_COMPONENT;
        };
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be " + operator.symbol + " " + notation.apply(bound);
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        return Check.ofEachValue(
                value -> Ids.isLiteral(value) && TermTests.compares(terms.term(value), operator, bound));
    }
}
