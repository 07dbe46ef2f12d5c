package dev.thence.term.validation;

import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What makes a term fit to store, whatever syntax it came in. */
public final class TermValidation {
    /** The longest line of N-Triples, and the longest term of any syntax, in bytes or characters. */
    public static final int MAX_LENGTH = 64 << 20;

    public static final String TOO_LONG = "a term is longer than the limit of 64 MB";
    /** How deeply blank nodes and lists may be written inside one another. */
    public static final int MAX_DEPTH = 2000;

    public static final String TOO_DEEP = "the data is nested deeper than the limit of " + MAX_DEPTH;

    static final String HALF_A_PAIR = "half of a surrogate pair is not a Unicode character";
    private static final Pattern LANGUAGE = Pattern.compile("[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+(?:--ltr|--rtl)?+");

    private static final Pattern LONG_SUBTAG = Pattern.compile("[^-]{9}");

    private TermValidation() {}

    public static @Nullable String languageFault(String tag) {
        return LANGUAGE.matcher(tag).matches()
                ? null
                : "@" + shorten(tag) + " is not a valid language tag"
                        + (tag.contains("--") ? ": a base direction is --ltr or --rtl" : "");
    }

    /** RDF 1.2 also limits each part of a tag to eight characters, as BCP 47 does. */
    public static @Nullable String strictLanguageFault(String tag) {
        return LONG_SUBTAG.matcher(tag).find()
                ? "@" + shorten(tag) + " is not a valid language tag: a part of it has more than 8 characters"
                : languageFault(tag);
    }

    /** Why a term cannot be stored, or null. */
    public static @Nullable String fault(@Nullable Value term) {
        if (term == null) {
            return null;
        }
        if (term.isTriple()) {
            String fault = TermCodec.fault(term);
            return fault != null
                    ? fault
                    : Rdf12.leaves(term)
                            .map(TermValidation::fault)
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(null);
        }
        if (term.stringValue().length() > MAX_LENGTH) {
            return TOO_LONG;
        }
        if (!TermCodec.canEncode(term)) {
            return HALF_A_PAIR;
        }
        if (term instanceof Literal literal) {
            return literal.getLanguage().isPresent()
                    ? languageFault(literal.getLanguage().get())
                    : fault(literal.getDatatype());
        }
        return term.isIRI() ? Iris.fault(term.stringValue()) : null;
    }

    static String shorten(String text) {
        return text.length() > 200 ? text.substring(0, 200) + "..." : text;
    }
}
