package dev.thence.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.term.TermCodec;
import dev.thence.term.TermList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.net.ParsedIRI;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Reads N-Triples and N-Quads from UTF-8 bytes straight into encoded terms. These are the syntaxes of large dumps, and
 * a usual line here costs one pass and no object; anything unusual takes the slow and careful way through a string.
 */
final class LineParser {
    /** A line that is not a statement. */
    private static final class Invalid extends Exception {
        private static final long serialVersionUID = 1;

        Invalid(String cause) {
            super(cause, null, false, false);
        }
    }

    private static final String NAME_START =
            "A-Za-z0-9_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F"
                    + "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\x{10000}-\\x{EFFFF}";
    private static final Pattern LABEL =
            Pattern.compile("[" + NAME_START + "][" + NAME_START + ".\\u00B7\\u0300-\\u036F\\u203F\\u2040-]*+");
    private static final byte[] XSD_STRING = ("<" + XSD.STRING + ">").getBytes(UTF_8);
    private static final byte[] LANG_STRING = ("<" + RDF.LANGSTRING + ">").getBytes(UTF_8);

    private final Document document;
    private final boolean quads;
    private final byte[] scope;

    private final byte[] defaultGraph;
    private TermList out;
    private byte[] bytes = new byte[1 << 16];
    private int at;
    private long line = 1;

    LineParser(Document document, boolean quads) {
        this.document = document;
        this.quads = quads;
        this.scope = document.blankNode("").getID().getBytes(UTF_8);
        this.defaultGraph = document.options.graph == null ? new byte[0] : TermCodec.encode(document.options.graph);
        this.out = document.reader.batch();
    }

    /** Parses whole lines at a time, so that a line's end stops every loop and none needs to check for more input. */
    void parse(InputStream in) throws IOException {
        int filled = 0;
        for (boolean more = true; more; ) {
            if (filled == bytes.length - 1) {
                if (filled > Terms.MOST_LENGTH) {
                    throw document.error(line, "the line is longer than the limit of 64 MB");
                }
                bytes = Arrays.copyOf(bytes, Math.min(bytes.length * 2, Terms.MOST_LENGTH + 2));
            }
            filled += in.readNBytes(bytes, filled, bytes.length - 1 - filled);
            more = filled == bytes.length - 1;
            if (!more) {
                bytes[filled++] = '\n';
            }
            int end = filled;
            // A CR at the very end may be half of a CRLF, so it waits for the next round.
            while (end > 0 && bytes[end - 1] != '\n' && (bytes[end - 1] != '\r' || end == filled)) {
                end--;
            }
            for (at = 0; at < end; line++) {
                parseLine();
            }
            filled -= end;
            System.arraycopy(bytes, end, bytes, 0, filled);
        }
    }

    private void parseLine() {
        int start = at;
        int kept = out.size();
        try {
            if (!atEndOfLine()) {
                statement();
            }
        } catch (Invalid e) {
            out.truncate(kept);
            at = start;
            skipLine();
            document.reject(line, String.valueOf(e.getMessage()), Arrays.copyOfRange(bytes, start, at));
        }
        skipLine();
        at += bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1;
        out = document.reader.batch();
    }

    private void skipLine() {
        while (bytes[at] != '\n' && bytes[at] != '\r') {
            at++;
        }
    }

    private byte peek() {
        while (bytes[at] == ' ' || bytes[at] == '\t') {
            at++;
        }
        return bytes[at];
    }

    private boolean atEndOfLine() {
        byte next = peek();
        return next == '\n' || next == '\r' || next == '#';
    }

    private void statement() throws Invalid {
        resource("a subject");
        if (peek() != '<') {
            throw expected("a predicate");
        }
        resource("a predicate");
        if (peek() == '"') {
            literal();
        } else {
            resource("an object");
        }
        if (peek() == '<' || peek() == '_') {
            if (!quads) {
                throw new Invalid("N-Triples has three terms on a line. For four, use --format nquads");
            }
            resource("a graph");
            if (document.options.oneGraph) {
                check(document.graphFault(TermCodec.decode(out.get(out.size() - 1))));
            }
        } else {
            out.append(defaultGraph, 0, defaultGraph.length);
            out.end();
        }
        if (peek() != '.') {
            throw expected("'.'");
        }
        at++;
        if (!atEndOfLine()) {
            throw expected("the end of the line");
        }
    }

    private Invalid expected(String what) {
        int from = at;
        skipLine();
        return new Invalid("expected " + what + ", found "
                + (at == from
                        ? "the end of the line"
                        : "'" + new String(bytes, from, Math.min(30, at - from), UTF_8) + "'"));
    }

    private void resource(String role) throws Invalid {
        if (peek() == '<') {
            out.append(TermCodec.IRI_TAG);
            iri();
        } else if (bytes[at] == '_' && bytes[at + 1] == ':') {
            blankNode();
        } else {
            throw expected(role);
        }
        out.end();
    }

    private void iri() throws Invalid {
        int from = at + 1;
        int colon = from;
        while (isLetter(bytes[colon])) {
            colon++;
        }
        boolean absolute = bytes[colon] == ':' && colon > from;
        int end = absolute ? plainUntil(colon + 1) : from;
        while (absolute && (bytes[end] == ':' || bytes[end] == '@') && bytes[colon + 1] != '/') {
            end = plainUntil(end + 1);
        }
        end = bytes[end] == '#' ? plainUntil(end + 1) : end;
        if (absolute && bytes[end] == '>') {
            out.append(bytes, from, end);
        } else {
            end = unusualIri(from);
        }
        at = end + 1;
    }

    private int plainUntil(int from) {
        byte[] text = bytes;
        int end = from;
        while (Terms.PLAIN[text[end] & 0xff]) {
            end++;
        }
        return end;
    }

    private int unusualIri(int from) throws Invalid {
        if (bytes[from] == '<') {
            throw new Invalid("RDF-star is not supported: a triple is used as a term");
        }
        int end = from;
        for (; bytes[end] != '>'; end++) {
            if (bytes[end] == '\n' || bytes[end] == '\r') {
                throw new Invalid("an IRI has no closing '>'");
            }
        }
        String iri = unescape(from, end, false);
        check(Terms.iriFault(iri));
        if (!Terms.isAbsolute(iri)) {
            document.tolerate(
                    line,
                    "relative",
                    "<" + iri + "> is relative, which this syntax forbids. Such IRIs are resolved against <"
                            + document.base + ">");
            try {
                iri = ParsedIRI.create(document.base).resolve(iri);
            } catch (IllegalArgumentException e) {
                throw new Invalid("<" + iri + "> is not a valid IRI");
            }
        }
        append(iri);
        return end;
    }

    private void blankNode() throws Invalid {
        int from = at + 2;
        int end = from;
        boolean usual = bytes[from] != '-' && bytes[from] != '.';
        for (byte c = bytes[end];
                c < 0 || isLetter(c) || (c >= '0' && c <= '9') || c == '_' || c == '-' || c == '.';
                c = bytes[++end]) {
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

    private void literal() throws Invalid {
        int from = at + 1;
        int end = from;
        boolean usual = true;
        for (byte c = bytes[end]; c != '"'; c = bytes[++end]) {
            if (c == '\n' || c == '\r') {
                throw new Invalid("a literal has no closing quote on its line");
            }
            usual &= c >= 0 && c != '\\';
            end += c == '\\' && (bytes[end + 1] == '"' || bytes[end + 1] == '\\') ? 1 : 0;
        }
        at = end + 1;
        qualifier();
        if (usual) {
            out.append(bytes, from, end);
        } else {
            append(unescape(from, end, true));
        }
        out.end();
    }

    /** Writes a literal's tag, and its language or datatype. */
    private void qualifier() throws Invalid {
        if (peek() == '@') {
            int from = ++at;
            while (isLetter(bytes[at])
                    || (bytes[at] >= '0' && bytes[at] <= '9')
                    || bytes[at] == '-'
                    || (bytes[at] == '_' && bytes[at + 1] != ':')) {
                at++;
            }
            if (at - from != 2 || !isLetter(bytes[from]) || !isLetter(bytes[from + 1])) {
                check(Terms.languageFault(decode(from, at)));
            }
            out.append(TermCodec.LANGUAGE_TAG);
            out.append(bytes, from, at);
            out.append(TermCodec.SEPARATOR);
        } else if (bytes[at] == '^' && bytes[at + 1] == '^') {
            at += 2;
            if (peek() != '<') {
                throw expected("a datatype");
            }
            datatype();
        } else {
            out.append(TermCodec.STRING_TAG);
        }
    }

    private void datatype() throws Invalid {
        int from = at;
        out.append(TermCodec.TYPED_TAG);
        iri();
        if (isNamed(XSD_STRING, from)) {
            out.truncate(out.size());
            out.append(TermCodec.STRING_TAG);
        } else if (isNamed(LANG_STRING, from)) {
            throw new Invalid("a literal of type rdf:langString needs a language tag");
        } else {
            out.append(TermCodec.SEPARATOR);
        }
    }

    /** Whether the IRI just read is this one. An escape makes an IRI longer, so only longer ones need a closer look. */
    private boolean isNamed(byte[] iri, int from) throws Invalid {
        return Arrays.equals(bytes, from, at, iri, 0, iri.length)
                || (at - from >= iri.length + 5
                        && Arrays.equals(unescape(from, at, false).getBytes(UTF_8), iri));
    }

    private void append(String text) {
        byte[] encoded = text.getBytes(UTF_8);
        out.append(encoded, 0, encoded.length);
    }

    private String decode(int from, int to) throws Invalid {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new Invalid(Text.advice(UTF_8));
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
        check(done == 0 ? null : Terms.fault(Values.literal(result)));
        return result;
    }

    private static void check(@Nullable String fault) throws Invalid {
        if (fault != null) {
            throw new Invalid(fault);
        }
    }

    private static boolean isLetter(byte c) {
        return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    }
}
