package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Builtin;
import java.util.Locale;
import java.util.Set;

/**
 * SPARQL needs no space between two keywords, as in {@code FILTERsameTerm}, because a token is the longest one that
 * fits.
 */
final class Keywords {
    /** A longer word is a mistake, and is not searched. */
    private static final int MAX_LENGTH = 100;

    /**
     * All but the functions' names. The lexer reads the digits of the hash functions apart, so these are here without
     * them.
     */
    private static final Set<String> OTHERS = Set.of("""
            ADD ALL AS ASC ASK AVG BASE BIND BINDINGS BY CLEAR CONSTRUCT COPY COUNT CREATE DATA DEFAULT DELETE DESC DESCRIBE \
            DISTINCT DROP EXISTS FALSE FILTER FROM GRAPH GROUP GROUP_CONCAT HAVING IN INSERT INTO LATERAL LIMIT LOAD MAX MD MIN MINUS MOVE \
            NAMED NOT OFFSET OPTIONAL ORDER PREFIX REDUCED SAMPLE SELECT SEPARATOR SERVICE SHA SILENT SUM TO TRUE UNDEF UNION USING \
            VALUES VERSION WHERE WITH""".split(" "));

    private Keywords() {}

    /** Whether a word is one of the keywords that nearly every query has, in its usual spelling. Such a word needs no further look. */
    static boolean isCommon(String word) {
        return switch (word) {
            case "a", "PREFIX", "SELECT", "WHERE", "FILTER", "OPTIONAL" -> true;
            default -> false;
        };
    }

    /** The length of the first keyword, if a word is several run together. Otherwise the word's own length. */
    static int firstLength(String word) {
        if (word.length() > MAX_LENGTH || isKeyword(word)) {
            return word.length();
        }
        int first = longestAt(word, 0);
        int at = first;
        for (int length = first; length > 0 && at < word.length(); at += length) {
            length = longestAt(word, at);
        }
        return at == word.length() ? first : word.length();
    }

    private static int longestAt(String word, int from) {
        int end = word.length();
        while (end > from && !isKeyword(word.substring(from, end))) {
            end--;
        }
        return end - from;
    }

    private static boolean isKeyword(String word) {
        String upper = word.toUpperCase(Locale.ROOT);
        return word.equals("a") || OTHERS.contains(upper) || Builtin.named(upper) != null;
    }
}
