package dev.thence.load;

import dev.thence.term.TermCodec;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.net.ParsedIRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What makes a term fit to store, whatever syntax it came in. */
final class Terms {
    /** The longest line of N-Triples, and the longest term of any syntax, in bytes or characters. */
    static final int MOST_LENGTH = 64 << 20;

    static final String TOO_LONG = "a term is longer than the limit of 64 MB";
    /** How deeply blank nodes and lists may be written inside one another. */
    static final int MOST_DEPTH = 2000;

    static final String TOO_DEEP = "the data is nested deeper than the limit of " + MOST_DEPTH;
    /** The ASCII characters that may stand anywhere in an IRI after its scheme. */
    static final boolean[] PLAIN = new boolean[256];

    private static final String HALF_A_PAIR = "half of a surrogate pair is not a Unicode character";
    private static final Pattern LANGUAGE = Pattern.compile("[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+");
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*+:");

    static {
        for (char c = '!'; c <= '~'; c++) {
            PLAIN[c] = "\"#%:<>@[\\]^`{|}".indexOf(c) < 0;
        }
    }

    private Terms() {}

    static boolean isAbsolute(String iri) {
        return SCHEME.matcher(iri).lookingAt();
    }

    /** Why a text is not an IRI, or null. The full grammar is slow, so it judges only the unusual ones. */
    static @Nullable String iriFault(String iri) {
        int fragment = iri.indexOf('#');
        int colon = iri.indexOf(':');
        // Further colons and at-signs are delimiters only in an authority.
        int authorityEnd = iri.startsWith("//", colon + 1) ? (iri + "/").indexOf('/', colon + 3) : 0;
        for (int at = 0; at < iri.length(); at++) {
            char c = iri.charAt(at);
            boolean harmless = at == fragment || at == colon || (at > authorityEnd && (c == ':' || c == '@'));
            if (!harmless && (c > '~' || !PLAIN[c])) {
                if (iri.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
                    return HALF_A_PAIR;
                }
                try {
                    return new ParsedIRI(iri).isAbsolute() || !isAbsolute(iri)
                            ? null
                            : "<" + iri + "> is not a valid IRI";
                } catch (URISyntaxException e) {
                    return "<" + shorten(iri) + "> is not a valid IRI: "
                            + e.getReason().toLowerCase(Locale.ROOT);
                } catch (NumberFormatException e) {
                    return "<" + shorten(iri) + "> is not a valid IRI: its port is too large";
                }
            }
        }
        return null;
    }

    static @Nullable String languageFault(String tag) {
        return LANGUAGE.matcher(tag).matches() ? null : "@" + shorten(tag) + " is not a valid language tag";
    }

    /** Why a term cannot be stored, or null. */
    static @Nullable String fault(@Nullable Value term) {
        if (term == null) {
            return null;
        }
        if (term.isTriple()) {
            return "RDF-star is not supported: a triple is used as a term";
        }
        if (term.stringValue().length() > MOST_LENGTH) {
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
        return term.isIRI() ? iriFault(term.stringValue()) : null;
    }

    private static String shorten(String text) {
        return text.length() > 200 ? text.substring(0, 200) + "..." : text;
    }
}
