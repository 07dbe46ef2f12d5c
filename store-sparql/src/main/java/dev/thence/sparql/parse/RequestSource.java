package dev.thence.sparql.parse;

import java.util.BitSet;
import java.util.HexFormat;
import org.eclipse.rdf4j.query.MalformedQueryException;

/** The text of a request with its codepoint escapes replaced, and the way back to lines and columns. */
final class RequestSource {
    /** Replacing these would end a string or a comment, so the lexer reads their escapes itself. */
    private static final String DELIMITERS = "\"'\\\n\r";

    private final String original;
    final String text;

    /** Where in the text the replaced escapes are. */
    private final BitSet escapes = new BitSet(0);

    RequestSource(String original) {
        this.original = original;
        StringBuilder replaced = new StringBuilder();
        this.text = original.indexOf('\\') >= 0 && replace(replaced, Integer.MAX_VALUE) > 0
                ? replaced.toString()
                : original;
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at))
                    && (++at == text.length() || !Character.isSurrogatePair(text.charAt(at - 1), text.charAt(at)))) {
                throw error(at - 1, "found half of a surrogate pair, which is not a Unicode character");
            }
        }
    }

    /** Writes the replaced text up to a length, and gives the offset reached in the original. */
    private int replace(StringBuilder out, int length) {
        int at = 0;
        while (at < original.length() && out.length() < length) {
            int code = escapedCodepoint(original, at);
            if (code >= 0 && DELIMITERS.indexOf(code) < 0) {
                escapes.set(out.length());
                out.appendCodePoint(code);
                at += escapeLength(original, at);
            } else {
                int end = at + (original.startsWith("\\\\", at) ? 2 : 1);
                out.append(original, at, end);
                at = end;
            }
        }
        return at;
    }

    /** Refuses the escapes in a token that SPARQL 1.2 forbids. It has them only in strings and IRIs, and not for surrogates. */
    void checkEscapes(int from, int to, boolean mayHaveThem) {
        for (int at = escapes.nextSetBit(from); at >= 0 && at < to; at = escapes.nextSetBit(at + 1)) {
            if (!mayHaveThem) {
                throw error(at, "found a codepoint escape, which SPARQL 1.2 allows only in strings and IRIs");
            }
            if (Character.isLowSurrogate(text.charAt(at))) {
                throw error(
                        at - 1,
                        "found an escaped surrogate pair, which SPARQL 1.2 forbids. Write the character with \\U");
            }
        }
    }

    static int escapeLength(String text, int at) {
        return text.charAt(at + 1) == 'u' ? 6 : 10;
    }

    /** The codepoint of the escape at an offset, or -1 if there is none. */
    static int escapedCodepoint(String text, int at) {
        if (!text.startsWith("\\u", at) && !text.startsWith("\\U", at)) {
            return -1;
        }
        int end = at + escapeLength(text, at);
        if (end > text.length() || !text.substring(at + 2, end).chars().allMatch(HexFormat::isHexDigit)) {
            return -1;
        }
        int code = HexFormat.fromHexDigits(text, at + 2, end);
        return Character.isValidCodePoint(code) ? code : -1;
    }

    MalformedQueryException error(int offset, String message) {
        int at = replace(new StringBuilder(), offset);
        int line = 1;
        int lineStart = 0;
        for (int i = 0; i < at; i++) {
            char c = original.charAt(i);
            if (c == '\n' || (c == '\r' && !original.startsWith("\n", i + 1))) {
                line++;
                lineStart = i + 1;
            }
        }
        return new MalformedQueryException(
                "line " + line + ", column " + (original.codePointCount(lineStart, at) + 1) + ": " + message);
    }
}
