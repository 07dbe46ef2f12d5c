package dev.thence.io.turtle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.io.parse.Document;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import dev.thence.term.validation.Iris;
import dev.thence.term.validation.TermValidation;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * The syntax of terms that N-Triples, N-Quads, Turtle and TriG share, read from UTF-8 bytes straight into encoded
 * terms. A usual term costs one pass and no object; anything unusual takes the slow and careful way through a string.
 */
abstract class TermSyntax {
    /** Text that is not what the syntax allows. */
    static final class Invalid extends Exception {
        private static final long serialVersionUID = 1;

        Invalid(String cause) {
            super(cause, null, false, false);
        }
    }

    private static final String LETTERS =
            "A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D"
                    + "\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\x{10000}-\\x{EFFFF}";
    private static final String INNER = LETTERS + "0-9_.\\u00B7\\u0300-\\u036F\\u203F\\u2040-";
    private static final Pattern LABEL = Pattern.compile("[0-9_" + LETTERS + "][" + INNER + "]*+");

    static final Pattern PREFIX = Pattern.compile("(?:[" + LETTERS + "][" + INNER + "]*+(?<!\\.))?");
    static final Pattern LOCAL_NAME = Pattern.compile("(?![-.\\u00B7\\u0300-\\u036F\\u203F\\u2040])(?:[:" + INNER
            + "]++|%\\p{XDigit}{2}|\\\\[-_~.!$&'()*+,;=/?#@%])*+");

    private static final byte[] XSD_STRING = ("T" + XSD.STRING).getBytes(UTF_8);
    private static final byte[] LANG_STRING = ("T" + RDF.LANGSTRING).getBytes(UTF_8);

    private static final byte[] DIR_LANG_STRING = ("T" + Rdf12.DIR_LANG_STRING).getBytes(UTF_8);

    final Document document;
    final byte[] defaultGraph;
    private final byte[] scope;

    /** What is read ends in a line break, which stops every loop, so none needs to check for more input. */
    byte[] bytes = new byte[1 << 16];

    int at;
    long line = 1;

    TermSyntax(Document document) {
        this.document = document;
        this.scope = document.blankNode("").getID().getBytes(UTF_8);
        this.defaultGraph = document.options.graph == null ? new byte[0] : TermCodec.encode(document.options.graph);
    }

    /** Takes a relative IRI, and gives the absolute one. */
    abstract String resolve(String relative) throws Invalid;

    /** The error for {@code << s p o >>} where an IRI is due. */
    abstract Invalid reifiedTripleOutOfPlace();

    /** Reads the string that follows the keyword {@code VERSION}. */
    final void version() throws Invalid {
        byte quote = bytes[at];
        int end = stringEnd(at + 1, quote);
        if ((quote != '"' && quote != '\'') || bytes[end] != quote || bytes[end + 1] == quote) {
            throw expected("a version in quotes, such as \"1.2\"");
        }
        document.declareVersion(decode(at + 1, end));
        at = end + 1;
    }

    /** Refuses a triple term that has this many around it. */
    final void checkNesting(int around) {
        if (around >= Rdf12.MAX_DEPTH) {
            throw document.error(line, Rdf12.TOO_DEEP);
        }
    }

    /** Hears of a term that is well-formed, but not fit to store. */
    abstract void unfit(String fault) throws Invalid;

    final Invalid expected(String what) {

        int end = at;
        while (end - at < 30 && !isLineEnd(bytes[end])) {
            end++;
        }
        return new Invalid("expected " + what + ", found "
                + (end == at ? ending() : "'" + visible(new String(bytes, at, end - at, UTF_8)) + "'"));
    }

    /** Spells out the characters that a terminal shows as nothing, or as a plain space. */
    private static String visible(String text) {
        return Pattern.compile("[\\p{Cf}\\p{Z}&&[^ ]]")
                .matcher(text)
                .replaceAll(found ->
                        String.format(Locale.ROOT, "<U+%04X>", found.group().codePointAt(0)));
    }

    /**
     * Passes a byte-order mark, which stands before a statement where files have been joined. Says whether there was
     * one.
     */
    final boolean passByteOrderMark() {
        boolean found = bytes[at] == (byte) 0xEF && bytes[at + 1] == (byte) 0xBB && bytes[at + 2] == (byte) 0xBF;
        at += found ? 3 : 0;
        return found;
    }

    /** What to call the place where nothing more is found. */
    abstract String ending();

    final boolean startsWith(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (bytes[at + i] != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Reads an IRI in angle brackets, and appends its text. */
    final void iri(TermList out) throws Invalid {
        int from = at + 1;
        int colon = from;
        while (isLetter(bytes[colon])) {
            colon++;
        }
        boolean absolute = bytes[colon] == ':' && colon > from;
        int end = absolute ? usualUntil(colon + 1, bytes[colon + 1] != '/') : from;
        if (absolute && bytes[end] == '>') {
            out.append(bytes, from, end);
            at = end + 1;
        } else {
            append(out, iriText());
        }
    }

    /** Passes the characters that need no closer look. Where there is no host, those include colons and at signs. */
    private int usualUntil(int from, boolean hostless) {
        boolean inFragment = false;
        for (int end = from; ; end++) {
            end = Iris.plainUntil(bytes, end);
            byte c = bytes[end];
            if (inFragment || !(c == '#' || (hostless && (c == ':' || c == '@')))) {
                return end;
            }
            inFragment = c == '#';
        }
    }

    /** Reads an IRI in angle brackets, the careful way. */
    final String iriText() throws Invalid {
        int from = at + 1;
        if (bytes[from] == '<') {
            throw bytes[from + 1] == '(' ? new Invalid(TermCodec.TRIPLE_AS_SUBJECT) : reifiedTripleOutOfPlace();
        }
        int end = from;
        for (; bytes[end] != '>'; end++) {
            if (isLineEnd(bytes[end])) {
                throw new Invalid("an IRI has no closing '>'");
            }
        }
        String iri = unescape(from, end, false);
        at = end + 1;
        String fault = Iris.fault(iri);
        if (fault != null) {
            unfit(fault);
        }
        return fault != null || Iris.isAbsolute(iri) ? iri : resolve(iri);
    }

    /** Reads {@code _:label}, and appends the whole term. */
    final void blankNode(TermList out) throws Invalid {
        int from = at + 2;
        int end = from;
        boolean usual = bytes[from] != '-' && bytes[from] != '.';
        for (byte c = bytes[end]; c < 0 || isNamePart(c); c = bytes[++end]) {
            usual &= c > 0;
        }
        while (end > from && bytes[end - 1] == '.') {
            end--;
        }
        if (end == from || (!usual && !LABEL.matcher(decode(from, end)).matches())) {
            throw expected("a blank node's label");
        }
        out.append(TermCodec.BLANK_TAG);
        out.append(scope, 0, scope.length);
        out.append(bytes, from, end);
        at = end;
    }

    /** Where a string of one line ends, or the line does if that comes first. */
    final int stringEnd(int from, byte quote) {
        byte[] text = bytes;
        int end = from;
        for (byte c = text[end]; c != quote && !isLineEnd(c); c = text[++end]) {
            end += c == '\\' && !isLineEnd(text[end + 1]) ? 1 : 0;
        }
        return end;
    }

    /** Appends the text between a string's quotes. */
    final void string(TermList out, int from, int to) throws Invalid {
        byte[] text = bytes;
        boolean usual = true;
        for (int i = from; i < to; i++) {
            usual &= text[i] >= 0 && text[i] != '\\';
        }
        if (usual) {
            out.append(text, from, to);
        } else {
            append(out, unescape(from, to, true));
        }
    }

    /** Reads {@code @tag}, and appends what comes before a tagged string's text. */
    final void language(TermList out) throws Invalid {
        int from = ++at;
        while (bytes[at] != '.' && isNamePart(bytes[at]) && !startsWith("_:")) {
            at++;
        }
        if (at - from != 2 || !isLetter(bytes[from]) || !isLetter(bytes[from + 1])) {
            String tag = decode(from, at);
            String fault = document.declaresRdf12()
                    ? TermValidation.strictLanguageFault(tag)
                    : TermValidation.languageFault(tag);
            if (fault != null) {
                unfit(fault);
            }
        }
        out.append(TermCodec.LANGUAGE_TAG);
        out.append(bytes, from, at);
        out.append(TermCodec.SEPARATOR);
    }

    /** Given that a tag and a datatype have been appended, makes them what comes before a literal's text. */
    final void endDatatype(TermList out) throws Invalid {
        if (out.isOpenTerm(XSD_STRING)) {
            out.truncate(out.size());
            out.append(TermCodec.STRING_TAG);
        } else if (out.isOpenTerm(LANG_STRING)) {
            throw new Invalid("a literal of type rdf:langString needs a language tag");
        } else if (document.declaresRdf12() && out.isOpenTerm(DIR_LANG_STRING)) {
            throw new Invalid("a literal of type rdf:dirLangString needs a language tag and a base direction");
        } else {
            out.append(TermCodec.SEPARATOR);
        }
    }

    static void append(TermList out, String text) {
        byte[] encoded = text.getBytes(UTF_8);
        out.append(encoded, 0, encoded.length);
    }

    final String decode(int from, int to) throws Invalid {
        String text = new String(bytes, from, to - from, UTF_8);
        try {
            // The quick decoder hides a bad byte behind this character.
            return text.indexOf('\uFFFD') < 0
                    ? text
                    : UTF_8.newDecoder()
                            .decode(ByteBuffer.wrap(bytes, from, to - from))
                            .toString();
        } catch (CharacterCodingException e) {
            throw new Invalid(StrictDecoder.advice(UTF_8));
        }
    }

    private String unescape(int from, int to, boolean inLiteral) throws Invalid {
        String text = document.noteEscapes(line, decode(from, to));
        StringBuilder plain = new StringBuilder(text.length());
        int done = 0;
        for (int slash = text.indexOf('\\'); slash >= 0; slash = text.indexOf('\\', done)) {
            plain.append(text, done, slash);
            char kind = slash + 1 < text.length() ? text.charAt(slash + 1) : ' ';
            int simple = inLiteral ? "tbnrf\"'\\".indexOf(kind) : -1;
            done = Math.min(text.length(), slash + (kind == 'u' ? 6 : kind == 'U' ? 10 : 2));
            String escape = text.substring(slash, done);
            if (simple >= 0) {
                plain.append("\t\b\n\r\f\"'\\".charAt(simple));
            } else if (escape.length() == (kind == 'u' ? 6 : 10)
                    && escape.chars().skip(2).allMatch(HexFormat::isHexDigit)
                    && Character.isValidCodePoint(HexFormat.fromHexDigits(escape.substring(2)))) {
                plain.appendCodePoint(HexFormat.fromHexDigits(escape.substring(2)));
            } else {
                throw new Invalid(escape + " is not a valid escape");
            }
        }
        String result =
                done == 0 ? text : plain.append(text, done, text.length()).toString();
        String fault = done == 0 ? null : TermValidation.fault(Values.literal(result));
        if (fault != null) {
            throw new Invalid(fault);
        }
        return result;
    }

    static boolean isLineEnd(byte c) {
        return c == '\n' || c == '\r';
    }

    static boolean isLetter(byte c) {
        return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    }

    static boolean isDigit(byte c) {
        return c >= '0' && c <= '9';
    }

    static boolean isNamePart(byte c) {
        return isLetter(c) || isDigit(c) || c == '_' || c == '-' || c == '.';
    }
}
