package dev.thence.shacl.core;

import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.sparql.expr.TermTests;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import java.util.List;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:languageIn}. */
public record LanguageIn(List<String> ranges) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.LANGUAGE_IN_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be in the language " + Wording.choice(ranges, range -> range);
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        return Check.ofEachValue(value -> {
            String tag =
                    Ids.isLiteral(value) && terms.term(value) instanceof Literal literal ? Rdf12.language(literal) : "";
            return !tag.isEmpty() && ranges.stream().anyMatch(range -> TermTests.languageMatches(tag, range));
        });
    }
}
