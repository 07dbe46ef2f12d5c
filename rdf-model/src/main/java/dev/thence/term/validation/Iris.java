package dev.thence.term.validation;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Checks IRI references by RFC 3987, and resolves them as RFC 3986 does in section 5.2. Nothing is decoded or
 * normalised.
 */
public final class Iris {
    private static final Pattern PARTS =
            Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]*:)?(//[^/?#]*)?([^?#]*)(\\?[^#]*)?(#.*)?", Pattern.DOTALL);
    private static final int SCHEME = 1;
    private static final int AUTHORITY = 2;
    private static final int PATH = 3;
    private static final int QUERY = 4;
    private static final int FRAGMENT = 5;

    private static final Pattern AUTHORITY_PARTS =
            Pattern.compile("//(?:[^@\\[\\]]*+@)?(\\[[\\w:.~%!$&'()*+,;=-]++]|[^:@\\[\\]]*+)(?::\\d*+)?");

    /** The ASCII characters that may stand anywhere in an IRI after its scheme. */
    private static final boolean[] PLAIN = new boolean[256];

    static {
        for (char c = '!'; c <= '~'; c++) {
            PLAIN[c] = "\"#%:<>@[\\]^`{|}".indexOf(c) < 0;
        }
    }

    private Iris() {}

    /** Whether a byte is a character that may stand anywhere in an IRI after its scheme. */
    public static boolean isPlain(byte character) {
        return PLAIN[character & 0xff];
    }

    /** Where the characters that are {@linkplain #isPlain plain} end. Some later one must not be. */
    @SuppressWarnings("ShortCircuitBoolean") // Most of a file is IRIs, so four characters share one branch.
    public static int plainUntil(byte[] text, int from) {
        boolean[] plain = PLAIN;
        int end = from;

        while (end + 4 < text.length
                && (plain[text[end] & 0xff]
                        & plain[text[end + 1] & 0xff]
                        & plain[text[end + 2] & 0xff]
                        & plain[text[end + 3] & 0xff])) {
            end += 4;
        }
        while (plain[text[end] & 0xff]) {
            end++;
        }
        return end;
    }

    /** Whether it starts with a scheme. */
    public static boolean isAbsolute(String iri) {
        for (int at = 0; at < iri.length(); at++) {
            char c = iri.charAt(at);
            boolean letter = (c | ' ') >= 'a' && (c | ' ') <= 'z';
            if (!letter && (at == 0 || !((c >= '0' && c <= '9') || c == '+' || c == '.' || c == '-'))) {
                return at > 0 && c == ':';
            }
        }
        return false;
    }

    /** Why a text is not an IRI or a relative reference, or null. */
    public static @Nullable String fault(String iri) {
        int start = isAbsolute(iri) ? iri.indexOf(':') + 1 : 0;
        int path = start;
        if (iri.startsWith("//", start)) {
            for (path += 2; path < iri.length() && "/?#".indexOf(iri.charAt(path)) < 0; ) {
                path++;
            }
        }
        int fragment = iri.indexOf('#');
        int query = iri.indexOf('?');
        boolean delimited = false;
        for (int at = start; at < iri.length(); at++) {
            int c = iri.charAt(at);
            if (c < 0x80 && PLAIN[c]) {
                continue;
            }
            c = iri.codePointAt(at);
            delimited |= at < path;
            boolean inQuery = query >= 0 && at > query && (fragment < 0 || at < fragment);
            if (c == '%'
                    ? !isEscape(iri, at)
                    : !(at == fragment
                            || c == ':'
                            || c == '@'
                            || (at < path && (c == '[' || c == ']'))
                            || isUnicode(c, inQuery))) {
                return Character.getType(c) == Character.SURROGATE
                        ? TermValidation.HALF_A_PAIR
                        : invalid(
                                iri,
                                c == '%'
                                        ? "a '%' must have two hexadecimal digits after it"
                                        : describe(c) + " must be percent-encoded");
            }
            at += Character.charCount(c) - 1;
        }
        return delimited && !AUTHORITY_PARTS.matcher(iri).region(start, path).matches()
                ? invalid(iri, "its host or port is malformed")
                : null;
    }

    private static String describe(int c) {
        return c == ' '
                ? "a space"
                : c > ' ' && c <= '~' ? "'" + (char) c + "'" : String.format(Locale.ROOT, "the character U+%04X", c);
    }

    private static String invalid(String iri, String reason) {
        return "<" + TermValidation.shorten(iri) + "> is not a valid IRI: " + reason;
    }

    private static boolean isEscape(String iri, int at) {
        return at + 2 < iri.length()
                && HexFormat.isHexDigit(iri.charAt(at + 1))
                && HexFormat.isHexDigit(iri.charAt(at + 2));
    }

    /** The grammar's {@code ucschar}, and in a query its {@code iprivate} too. */
    private static boolean isUnicode(int c, boolean inQuery) {
        if ((c >= 0xE000 && c <= 0xF8FF) || c >= 0xF0000) {
            return inQuery && (c & 0xFFFF) <= 0xFFFD;
        }
        return c > 0xFFFF
                ? (c & 0xFFFF) <= 0xFFFD
                : (c >= 0xA0 && c <= 0xD7FF) || (c >= 0xF900 && c <= 0xFDCF) || (c >= 0xFDF0 && c <= 0xFFFD);
    }

    /** An absolute reference is returned as it is. */
    public static String resolve(String base, String reference) {
        if (isAbsolute(reference)) {
            return reference;
        }
        String[] from = split(base);
        String[] to = split(reference);
        String path = to[PATH];
        String query = to[QUERY];
        if (!to[AUTHORITY].isEmpty() || path.startsWith("/")) {
            path = withoutDots(path);
        } else if (path.isEmpty()) {
            path = from[PATH];
            query = query.isEmpty() ? from[QUERY] : query;
        } else {
            boolean root = !from[AUTHORITY].isEmpty() && from[PATH].isEmpty();
            path = withoutDots((root ? "/" : from[PATH].substring(0, from[PATH].lastIndexOf('/') + 1)) + path);
        }
        return from[SCHEME] + (to[AUTHORITY].isEmpty() ? from[AUTHORITY] : to[AUTHORITY]) + path + query + to[FRAGMENT];
    }

    /** Each part keeps its delimiter, so an empty one is absent. */
    private static String[] split(String iri) {
        Matcher matcher = PARTS.matcher(iri);
        boolean matched = matcher.matches();
        String[] parts = new String[FRAGMENT + 1];
        Arrays.setAll(parts, part -> matched ? Objects.requireNonNullElse(matcher.group(part), "") : "");
        return parts;
    }

    private static String withoutDots(String path) {
        boolean rooted = path.startsWith("/");
        String[] segments = path.substring(rooted ? 1 : 0).split("/", -1);
        Deque<String> kept = new ArrayDeque<>();
        for (int i = 0; i < segments.length; i++) {
            boolean up = segments[i].equals("..");
            if (up) {
                kept.pollLast();
            }
            if (!up && !segments[i].equals(".")) {
                kept.add(segments[i]);
            } else if (i == segments.length - 1) {
                kept.add("");
            }
        }
        return (rooted ? "/" : "") + String.join("/", kept);
    }
}
