package dev.thence.shacl.core;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import java.util.Locale;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:uniqueLang}. It fails once for each language that is repeated. */
public record UniqueLang() implements Constraint {
    @Override
    public IRI component() {
        return SHACL.UNIQUE_LANG_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "have at most one value in each language";
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        return focus -> {
            if (focus.values.size() > 1) {
                Multiset<String> tags = HashMultiset.create();
                focus.values.forEach((long value) -> tags.add(tag(value, terms)));
                tags.forEachEntry((tag, count) -> {
                    if (count > 1 && !tag.isEmpty()) {
                        focus.fail(Ids.NONE);
                    }
                });
            }
        };
    }

    /** A term's language tag in lower case, which is empty if it has none. */
    static String tag(long id, Terms terms) {
        return Ids.isLiteral(id) && terms.term(id) instanceof Literal literal
                ? literal.getLanguage().orElse("").toLowerCase(Locale.ROOT)
                : "";
    }
}
