package dev.thence.sparql.expr;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.term.validation.TermValidation;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.jspecify.annotations.Nullable;

/** The functions on strings. Lengths and positions count code points. */
final class Strings {
    private static final HexFormat HEX = HexFormat.of();

    private Strings() {}

    static int compare(String a, String b) {
        int common = Math.min(a.length(), b.length());
        for (int i = 0; i < common; i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return inCodePointOrder(a.charAt(i)) - inCodePointOrder(b.charAt(i));
            }
        }
        return a.length() - b.length();
    }

    /** Moves the surrogates above the other units, where the code points that they stand for are. */
    private static char inCodePointOrder(char unit) {
        return (char)
                (unit > Character.MAX_SURROGATE
                        ? unit - 0x800
                        : unit >= Character.MIN_SURROGATE ? unit + 0x2000 : unit);
    }

    /** Text whose UTF-16 units are ordered as the code points of the given text are. */
    static String inCodePointOrder(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= Character.MIN_SURROGATE) {
                char[] units = text.toCharArray();
                for (int at = i; at < units.length; at++) {
                    units[at] = inCodePointOrder(units[at]);
                }
                return new String(units);
            }
        }
        return text;
    }

    /** Refuses a string that has grown beyond what a term may be, before it can fill the heap. */
    static void checkLength(long length) {
        if (length > Math.min(TermValidation.MAX_LENGTH, Runtime.getRuntime().maxMemory() / 16)) {
            throw new InputException(
                    "the query makes a string longer than the limit of 64 MB, or of a sixteenth of the heap");
        }
    }

    static @Nullable Value length(@Nullable Value value) {
        String text = Literals.text(value);
        return text == null ? null : Literals.integer(text.codePointCount(0, text.length()));
    }

    static @Nullable Value map(@Nullable Value value, UnaryOperator<String> function) {
        String text = Literals.text(value);
        return text == null ? null : Literals.stringLike(value, function.apply(text));
    }

    static @Nullable Value substring(Value[] arguments) {
        String text = Literals.text(arguments[0]);
        Number start = Literals.number(arguments[1]);
        Number length = arguments.length > 2 ? Literals.number(arguments[2]) : Double.valueOf(0);
        if (text == null || start == null || length == null) {
            return null;
        }
        double first = Numbers.round(start.doubleValue());
        double end = arguments.length > 2 ? first + Numbers.round(length.doubleValue()) : Double.POSITIVE_INFINITY;
        double from = Math.max(first, 1);
        double to = Math.min(end, text.codePointCount(0, text.length()) + 1);
        return Literals.stringLike(
                arguments[0],
                from < to
                        ? text.substring(
                                text.offsetByCodePoints(0, (int) from - 1), text.offsetByCodePoints(0, (int) to - 1))
                        : "");
    }

    /**
     * STRSTARTS, STRENDS, CONTAINS, STRBEFORE or STRAFTER. The part must have no language tag, or that of the whole.
     */
    static @Nullable Value find(Builtin function, @Nullable Value whole, @Nullable Value part) {
        String text = Literals.text(whole);
        String sought = Literals.text(part);
        if (text == null
                || sought == null
                || (Literals.plain(part) == null
                        && !Literals.language(part).equalsIgnoreCase(Literals.language(whole)))) {
            return null;
        }
        if (function == Builtin.STRSTARTS || function == Builtin.STRENDS) {
            return Literals.bool(function == Builtin.STRSTARTS ? text.startsWith(sought) : text.endsWith(sought));
        }
        int at = text.indexOf(sought);
        return function == Builtin.CONTAINS
                ? Literals.bool(at >= 0)
                : at < 0
                        ? Literals.string("")
                        : Literals.stringLike(
                                whole,
                                function == Builtin.STRBEFORE
                                        ? text.substring(0, at)
                                        : text.substring(at + sought.length()));
    }

    static @Nullable Value concat(Value[] parts) {
        StringBuilder all = new StringBuilder();
        boolean oneLanguage = parts.length > 0;
        for (Value part : parts) {
            String text = Literals.text(part);
            if (text == null) {
                return null;
            }
            checkLength((long) all.length() + text.length());
            all.append(text);
            oneLanguage &= Literals.language(part).equalsIgnoreCase(Literals.language(parts[0]));
        }
        return Literals.stringLike(oneLanguage ? parts[0] : null, all.toString());
    }

    static @Nullable Value encodeForUri(@Nullable Value value) {
        String text = Literals.text(value);
        if (text == null) {
            return null;
        }
        StringBuilder out = new StringBuilder();
        for (byte unit : text.getBytes(StandardCharsets.UTF_8)) {
            if (unit > 0 && (Character.isLetterOrDigit(unit) || "-_.~".indexOf(unit) >= 0)) {
                out.append((char) unit);
            } else {
                out.append('%').append(HEX.withUpperCase().toHexDigits(unit));
                checkLength(out.length());
            }
        }
        return Literals.string(out.toString());
    }

    /** The basic filtering of RFC 4647. */
    static @Nullable Value languageMatches(@Nullable Value tagValue, @Nullable Value rangeValue) {
        String tag = Literals.plain(tagValue);
        String range = Literals.plain(rangeValue);
        if (tag == null || range == null) {
            return null;
        }
        return Literals.bool(
                range.equals("*")
                        ? !tag.isEmpty()
                        : tag.regionMatches(true, 0, range, 0, range.length())
                                && (tag.length() == range.length() || tag.charAt(range.length()) == '-'));
    }

    static @Nullable Value digest(String algorithm, @Nullable Value value) {
        String text = Literals.plain(value);
        try {
            return text == null
                    ? null
                    : Literals.string(HEX.formatHex(
                            MessageDigest.getInstance(algorithm).digest(text.getBytes(StandardCharsets.UTF_8))));
        } catch (NoSuchAlgorithmException e) {
            throw new QueryEvaluationException("this Java runtime lacks " + algorithm, e);
        }
    }
}
