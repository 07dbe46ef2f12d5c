package dev.thence.request;

import dev.thence.io.write.TermFormatter;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;

/** Terms and names as RDF Patch has them, for replicas and for the feed. */
public final class PatchText {
    private PatchText() {}

    /** The name of a store's commit. */
    public static String id(UUID store, long commit) {
        return "<urn:thence:" + store + ":" + commit + ">";
    }

    public static StringBuilder append(StringBuilder out, Value term) {
        if (term instanceof org.eclipse.rdf4j.model.Triple triple) {
            return TermFormatter.append(out, triple, PatchText::append);
        }
        if (!(term instanceof Literal literal && literal.getLanguage().isPresent())) {
            return TermFormatter.append(out, term);
        }
        // The Java API lets any text be a language tag. Escapes keep a strange one from breaking the line.
        TermFormatter.append(out, Values.literal(literal.getLabel())).append('@');
        literal.getLanguage()
                .get()
                .chars()
                .forEach(c -> out.append(
                        c > ' ' && c != '\\' ? Character.toString(c) : String.format(Locale.ROOT, "\\u%04X", c)));
        return out;
    }
}
