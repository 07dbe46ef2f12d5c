package dev.thence.sparql.parse;

import dev.thence.sparql.budget.Budget;
import dev.thence.term.Rdf12;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.jspecify.annotations.Nullable;

/** Splits a request into tokens, and holds the current one. */
final class Lexer {
    enum Kind {
        IRI,
        PREFIXED_NAME,
        BLANK_NODE,
        VARIABLE,
        STRING,
        LANGUAGE,
        INTEGER,
        DECIMAL,
        DOUBLE,
        /** A keyword, in upper case. Only the keyword {@code a} stays in lower case. */
        WORD,
        SYMBOL,
        END
    }

    private static final int NONE = -1;
    /** It counts as a space, as it stands at the start of a file, and so also where files have been joined. */
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private static final int MAX_SHOWN = 40;
    private static final String SINGLES = "{}()[].,;*/+-!=<>^|?";
    private static final List<String> SINGLE_TEXTS =
            SINGLES.chars().mapToObj(Character::toString).toList();
    private static final String[] LONGER = {"^^", "||", "&&", "!=", "<=", ">=", "<<(", ")>>", "<<", ">>", "{|", "|}"};

    private static final int BYTES_PER_TOKEN = 112;

    private final Budget.@Nullable Meter meter;
    private final RequestSource source;
    private final String input;
    private int at;

    Kind kind = Kind.END;

    /** Without its delimiters, and with escapes replaced. */
    String text = "";

    int start;
    int previousEnd;

    /** Whether the request has declared version 1.2. What that version newly forbids is then refused. */
    boolean strict;

    Lexer(String request) {
        this(request, null);
    }

    /** The meter, if there is one, is charged for what the parser makes of each token. */
    Lexer(String request, Budget.@Nullable Meter meter) {
        this.meter = meter;
        source = new RequestSource(request);
        input = source.text;

        next();
    }

    /** Whether the current token is this keyword or symbol. */
    boolean is(String wanted) {
        return (kind == Kind.SYMBOL || kind == Kind.WORD) && text.equals(wanted);
    }

    boolean accept(String wanted) {
        boolean found = is(wanted);
        if (found) {
            next();
        }
        return found;
    }

    void expect(String wanted) {
        if (!accept(wanted)) {
            throw expected(Character.isLetter(wanted.charAt(0)) ? wanted : "\"" + wanted + "\"");
        }
    }

    /** Takes the current token to be only its first character, as in {@code ?a<<urn:x>}. */
    void shorten() {
        token(Kind.SYMBOL, start, start + 1);
    }

    /** Whether the current token is a string in one pair of quotes. */
    boolean isShortString() {
        return kind == Kind.STRING && (at - start < 3 || input.charAt(start) != input.charAt(start + 1));
    }

    /** Gives the current token's text, and moves on. */
    String take() {
        String taken = text;
        next();
        return taken;
    }

    boolean isIri() {
        return kind == Kind.IRI || kind == Kind.PREFIXED_NAME;
    }

    boolean isNumber() {
        return kind == Kind.INTEGER || kind == Kind.DECIMAL || kind == Kind.DOUBLE;
    }

    boolean isSignedNumber() {
        return isNumber() && (text.charAt(0) == '+' || text.charAt(0) == '-');
    }

    /** The space and comments before the current token. */
    String textBefore() {
        return input.substring(previousEnd, start);
    }

    String textSince(int offset) {
        return input.substring(offset, previousEnd);
    }

    MalformedQueryException expected(String what) {

        String found =
                at - start > MAX_SHOWN ? input.substring(start, start + MAX_SHOWN) + "..." : input.substring(start, at);
        return error(
                start,
                "found "
                        + (kind == Kind.END ? "the end of the text" : kind == Kind.STRING ? found : "\"" + found + "\"")
                        + ", but expected " + what);
    }

    MalformedQueryException error(int offset, String message) {
        return source.error(offset, message);
    }

    private int peek(int offset) {
        return offset < input.length() ? input.codePointAt(offset) : NONE;
    }

    void next() {
        if (meter != null) {
            meter.tick();
            meter.hold(kind == Kind.SYMBOL ? 0 : BYTES_PER_TOKEN + text.length());
        }
        previousEnd = at;
        int c = skipSpace();
        start = at;
        if (c == NONE) {
            token(Kind.END, at, at);
        } else if ((c == '?' || c == '$') && isNameStart(peek(at + 1))) {
            variable();
        } else if (c == '"' || c == '\'') {
            string((char) c);
        } else if (c == '@') {
            language();
        } else if (c == '_' && peek(at + 1) == ':' && isNameStart(peek(at + 2))) {
            token(Kind.BLANK_NODE, at + 2, nameEnd(at + 2));
        } else if (c == ':' || isLetter(c)) {
            nameOrWord();
        } else if (!(c == '<' ? iri() : number())) {
            symbol(c);
        }
        if (strict) {
            source.checkEscapes(start, at, kind == Kind.STRING || kind == Kind.IRI);
        }
    }

    private void token(Kind found, int from, int to) {
        kind = found;
        text = input.substring(from, to);
        at = to;
    }

    private int skipSpace() {
        for (boolean comment = false; ; at++) {
            int c = peek(at);
            comment = c == '#' || (comment && c != '\n' && c != '\r' && c != NONE);
            if (!comment && c != ' ' && c != '\n' && c != '\t' && c != '\r' && c != '\f' && c != BYTE_ORDER_MARK) {
                return c;
            }
        }
    }

    private void symbol(int c) {
        kind = Kind.SYMBOL;
        for (String symbol : LONGER) {
            if (symbol.charAt(0) == c && input.startsWith(symbol, at)) {
                text = symbol;
                at += symbol.length();
                return;
            }
        }
        // No production takes any other character, so the parser reports it along with what it wanted.
        int single = SINGLES.indexOf(c);
        text = single < 0 ? Character.toString(c) : SINGLE_TEXTS.get(single);
        at += text.length();
    }

    private void variable() {
        int end = at + 1;
        for (int c = peek(end); c != '-' && isNamePart(c); c = peek(end)) {
            end += Character.charCount(c);
        }
        token(Kind.VARIABLE, at + 1, end);
    }

    private boolean iri() {
        for (int end = at + 1; end < input.length(); end++) {
            char c = input.charAt(end);
            if (c == '>') {
                token(Kind.IRI, at + 1, end);
                at++;
                return true;
            }
            if (c <= ' ' || c == '<' || c == '"' || c == '\\' || c == '^' || c == '`' || (c >= '{' && c <= '}')) {
                break;
            }
        }
        return false;
    }

    private boolean number() {
        int from = peek(at) == '+' || peek(at) == '-' ? at + 1 : at;
        int whole = digitsEnd(from);
        int fraction = peek(whole) == '.' ? digitsEnd(whole + 1) : whole;
        boolean decimal = fraction > whole + 1;
        if (whole == from && !decimal) {
            return false;
        }
        if (peek(fraction) == 'e' || peek(fraction) == 'E') {
            int exponent = peek(fraction + 1) == '+' || peek(fraction + 1) == '-' ? fraction + 2 : fraction + 1;
            if (isDigit(peek(exponent))) {
                token(Kind.DOUBLE, at, digitsEnd(exponent));
                return true;
            }
        }
        token(decimal ? Kind.DECIMAL : Kind.INTEGER, at, decimal ? fraction : whole);
        return true;
    }

    private int digitsEnd(int from) {
        int end = from;
        while (isDigit(peek(end))) {
            end++;
        }
        return end;
    }

    private void language() {
        int end = at + 1;
        while (isAsciiLetter(peek(end))) {
            end++;
        }
        if (end == at + 1) {
            throw error(at, "found \"@\", but expected a language tag after it, such as @en");
        }
        while (isAlphanumeric(peek(end)) || (peek(end) == '-' && isAlphanumeric(peek(end + 1)))) {
            end++;
        }
        if (input.startsWith("--", end) && isAsciiLetter(peek(end + 2))) {
            int direction = end + 2;
            for (end = direction; isAsciiLetter(peek(end)); ) {
                end++;
            }
            if (!Rdf12.isDirection(input.substring(direction, end))) {
                throw error(
                        direction,
                        "found \"" + input.substring(direction, end)
                                + "\", but expected the base direction ltr or rtl");
            }
        }
        token(Kind.LANGUAGE, at + 1, end);
    }

    /** A name may have dots within it, but not at its end. */
    private int nameEnd(int from) {
        int end = from;
        for (int i = from, c = peek(i); c == '.' || isNamePart(c); c = peek(i)) {
            i += Character.charCount(c);
            end = c == '.' ? end : i;
        }
        return end;
    }

    private void nameOrWord() {
        int end = nameEnd(at);
        if (peek(end) == ':') {
            prefixedName(end + 1);
            return;
        }
        end = at;
        while (isLetter(peek(end)) || peek(end) == '_') {
            end += Character.charCount(peek(end));
        }
        String word = input.substring(at, end);
        if (Keywords.isCommon(word)) {
            kind = Kind.WORD;
            text = word;
            at = end;
            return;
        }
        end = at + Keywords.firstLength(word);
        // Only the names of the hash functions have digits. After any other keyword they are a number.
        boolean hash = input.regionMatches(true, at, "MD5", 0, 3) || input.regionMatches(true, at, "SHA", 0, 3);
        token(Kind.WORD, at, hash ? digitsEnd(end) : end);
        text = text.equals("a") ? text : text.toUpperCase(Locale.ROOT);
    }

    private void prefixedName(int local) {
        int end = local;
        for (int i = local; ; ) {
            int c = peek(i);
            if (c == '\\' && "_~.-!$&'()*+,;=/?#@%".indexOf(peek(i + 1)) >= 0) {
                i += 2;
            } else if (c == '%' && HexFormat.isHexDigit(peek(i + 1)) && HexFormat.isHexDigit(peek(i + 2))) {
                i += 3;
            } else if (c == ':' || (i == local ? isNameStart(c) : c == '.' || isNamePart(c))) {
                i += Character.charCount(c);
            } else {
                break;
            }
            end = c == '.' ? end : i;
        }
        token(Kind.PREFIXED_NAME, at, end);
        text = text.indexOf('\\') < 0 ? text : text.replace("\\", "");
    }

    private void string(char quote) {
        boolean isLong = peek(at + 1) == quote && peek(at + 2) == quote;
        int quotes = isLong ? 3 : 1;
        StringBuilder value = new StringBuilder();
        at += quotes;
        while (peek(at) != quote || (isLong && (peek(at + 1) != quote || peek(at + 2) != quote))) {
            int c = peek(at);
            if (c == NONE || (!isLong && (c == '\n' || c == '\r'))) {
                throw error(
                        start,
                        "found the end of the " + (c == NONE ? "text" : "line")
                                + ", but expected the quote that closes this string");
            }
            if (c == '\\') {
                escape(value);
            } else {
                value.appendCodePoint(c);
                at += Character.charCount(c);
            }
        }
        at += quotes;
        kind = Kind.STRING;
        text = value.toString();
    }

    private void escape(StringBuilder value) {
        int simple = "tbnrf\"'\\".indexOf(peek(at + 1));
        int code = simple >= 0 ? "\t\b\n\r\f\"'\\".charAt(simple) : RequestSource.escapedCodepoint(input, at);
        if (code < 0) {
            throw error(
                    at,
                    "found \"" + input.substring(at, Math.min(at + 2, input.length()))
                            + "\", but expected an escape such as \\n or \\u00E9. Write a backslash as \\\\");
        }
        value.appendCodePoint(code);
        at += simple >= 0 ? 2 : RequestSource.escapeLength(input, at);
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isAsciiLetter(int c) {
        return (c | ' ') >= 'a' && (c | ' ') <= 'z';
    }

    private static boolean isAlphanumeric(int c) {
        return isAsciiLetter(c) || isDigit(c);
    }

    private static boolean isLetter(int c) {
        return c < 0x80 ? isAsciiLetter(c) : org.eclipse.rdf4j.rio.turtle.TurtleUtil.isPN_CHARS_BASE(c);
    }

    private static boolean isNameStart(int c) {
        return isLetter(c) || isDigit(c) || c == '_';
    }

    private static boolean isNamePart(int c) {
        return c < 0x80 ? isNameStart(c) || c == '-' : org.eclipse.rdf4j.rio.turtle.TurtleUtil.isPN_CHARS(c);
    }
}
