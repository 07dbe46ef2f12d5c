package dev.thence.reason.rules.model;

import com.google.common.base.Ascii;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.term.Vocabulary;
import org.eclipse.rdf4j.model.Value;

/** Writes terms and triples for the rule engine's error messages. */
public final class TripleText {
    private TripleText() {}

    public static String of(long id, RuleTerms terms) {
        Value term = id == Scan.ANY ? null : terms.term(id);
        return term == null
                ? "?"
                : id == Vocabulary.TYPE
                        ? "a"
                        : term.isIRI() ? "<" + term + ">" : Ascii.truncate(term.toString(), 200, "...");
    }

    public static String of(Triple triple, RuleTerms terms) {
        return of(triple.s(), terms) + " " + of(triple.p(), terms) + " " + of(triple.o(), terms);
    }
}
