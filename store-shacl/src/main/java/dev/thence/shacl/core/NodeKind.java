package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:nodeKind}, as the kinds that it allows. */
public record NodeKind(boolean iri, boolean blank, boolean literal) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.NODE_KIND_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be "
                + Stream.of(iri ? "an IRI" : "", blank ? "a blank node" : "", literal ? "a literal" : "")
                        .filter(kind -> !kind.isEmpty())
                        .collect(Collectors.joining(" or "));
    }

    @Override
    public Check bind(Context context) {
        return Check.ofEachValue(
                value -> Ids.isObjectOnly(value) ? literal && Ids.isLiteral(value) : Ids.isBlank(value) ? blank : iri);
    }
}
