package dev.thence.io.turtle;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import dev.thence.io.parse.Document;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import dev.thence.term.validation.Iris;
import dev.thence.term.validation.TermValidation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** Reads the tokens of Turtle and TriG. Only the token at hand must fit in the buffer, however long its line is. */
abstract class TurtleLexer extends TermSyntax {
    /** A token is whole if it ends at least so far before the end of what has been read. */
    private static final int MARGIN = 8;

    /** The text of a longer statement is not kept, so it cannot be skipped. */
    private static final int MAX_KEPT = 1 << 22;

    private static final byte[] INTEGER = typed(XSD.INTEGER);
    private static final byte[] DECIMAL = typed(XSD.DECIMAL);
    private static final byte[] DOUBLE = typed(XSD.DOUBLE);
    private static final byte[] BOOLEAN = typed(XSD.BOOLEAN);

    /** It is plain if any simple name makes a valid IRI of it. */
    private static final class Namespace {
        final byte[] prefix;
        final byte[] iri;
        final boolean plain;

        Namespace(String prefix, String iri) {
            this.prefix = prefix.getBytes(UTF_8);
            this.iri = iri.getBytes(UTF_8);
            this.plain = Iris.fault(iri + "z") == null;
        }
    }

    private final InputStream in;
    private final Map<String, Namespace> namespaces = new HashMap<>();
    private final @Nullable Namespace[] recent = new Namespace[256];
    private int limit;
    private boolean ended;

    /** The last line end in the buffer. A token that starts before it and cannot hold a line end is whole. */
    private int lastLineEnd;

    String base;

    /** Where the text starts that must stay in the buffer, or -1. */
    int mark = -1;

    TurtleLexer(Document document, InputStream in) {
        super(document);
        this.in = in;
        this.base = document.base;
    }

    private static byte[] typed(IRI datatype) {
        return TermCodec.encode(SimpleValueFactory.getInstance().createLiteral("", datatype));
    }

    @Override
    final String resolve(String relative) {
        return Iris.resolve(base, relative);
    }

    @Override
    final String ending() {
        return atEnd() ? "the end of the file, which may have been cut short" : "the end of the line";
    }

    @Override
    final Invalid reifiedTripleOutOfPlace() {
        return new Invalid(
                "<< s p o >> stands for a reifier, which can only be a subject or an object, and is not allowed inside a triple term");
    }

    /** Passes a symbol of several characters, if it is next. */
    final boolean accept(String symbol) throws IOException {
        boolean found = peek() == symbol.charAt(0) && startsWith(symbol);
        at += found ? symbol.length() : 0;
        return found;
    }

    /** Reads what follows the keyword of a version's declaration. */
    final void versionDeclaration() throws IOException, Invalid {
        peek();
        while (needsMore(stringEnd(at + 1, bytes[at]))) {
            peek();
        }
        version();
    }

    final boolean atEnd() {
        return at >= limit;
    }

    /** Reads more if a token that reaches so far may not be whole. The token must then be scanned again. */
    private boolean needsMore(int end) throws IOException {
        if (end + MARGIN < limit || ended) {
            return false;
        }
        if (limit - at > TermValidation.MAX_LENGTH + 2 * MARGIN) {
            throw document.error(line, TermValidation.TOO_LONG);
        }
        mark = at - mark > MAX_KEPT ? -1 : mark;
        int from = mark < 0 ? at : mark;
        byte[] into = 2L * (limit - from) > bytes.length
                ? new byte[Math.min(2 * bytes.length, TermValidation.MAX_LENGTH + 2 * MAX_KEPT)]
                : bytes;
        System.arraycopy(bytes, from, into, 0, limit - from);
        bytes = into;
        at -= from;
        mark -= mark < 0 ? 0 : from;
        limit -= from;
        int room = bytes.length - MARGIN - limit;
        int count = in.readNBytes(bytes, limit, room);
        ended = count < room;
        limit += count;
        Arrays.fill(bytes, limit, limit + MARGIN, (byte) '\n');
        for (lastLineEnd = limit - MARGIN - 1; lastLineEnd > at && bytes[lastLineEnd] != '\n'; ) {
            lastLineEnd--;
        }
        return true;
    }

    /** Passes white space and comments, and gives the next byte: a line break at the end of the file. */
    final byte peek() throws IOException {
        if (at < lastLineEnd) {
            at += bytes[at] == ' ' ? 1 : 0;
            if (bytes[at] > '#' || bytes[at] == '"') {
                return bytes[at];
            }
        }
        return passSpace();
    }

    private byte passSpace() throws IOException {
        for (boolean comment = false; ; at++) {
            needsMore(at);
            byte c = bytes[at];
            if (at >= limit || (!comment && c != ' ' && c != '\t' && c != '#' && !isLineEnd(c))) {
                return c;
            }
            line += c == '\n' || (c == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
            comment = c == '#' || (comment && !isLineEnd(c));
        }
    }

    final boolean accept(char symbol) throws IOException {
        boolean found = peek() == symbol;
        at += found ? 1 : 0;
        return found;
    }

    /**
     * Where the run of characters ends that may make a name, a keyword, a number or a label. Final dots are left out.
     */
    final int wordEnd() throws IOException {
        int end;
        do {
            byte[] text = bytes;
            end = at;
            for (byte c = text[end]; isNamePart(c) || c == ':' || c < 0 || c == '%' || c == '\\'; c = text[++end]) {
                end += c == '\\' && !isLineEnd(text[end + 1]) ? 1 : 0;
            }
        } while (needsMore(end));
        while (end > at && bytes[end - 1] == '.' && (end - 1 == at || bytes[end - 2] != '\\')) {
            end--;
        }
        return end;
    }

    /** Brings all of a language tag into the buffer. */
    final void tagEnd() throws IOException {
        int end;
        do {
            for (end = at + 1; isNamePart(bytes[end]); ) {
                end++;
            }
        } while (needsMore(end));
    }

    /** Passes a keyword, in any letter case unless it is given in lower case, if it is next and is no prefix. */
    final boolean acceptWord(String word) throws IOException {
        if ((peek() | 0x20) != (word.charAt(0) | 0x20)) {
            return false;
        }
        int end = wordEnd();
        String next = new String(bytes, at, end - at, StandardCharsets.ISO_8859_1);
        boolean found = Character.isUpperCase(word.charAt(0)) ? word.equalsIgnoreCase(next) : word.equals(next);
        at = found ? end : at;
        return found;
    }

    /** Brings all of an IRI in angle brackets into the buffer, and gives where it ends. */
    private int iriEnd() throws IOException {
        int end;
        do {
            byte[] text = bytes;
            for (end = at; text[end] != '>' && !isLineEnd(text[end]); ) {
                end++;
            }
        } while (needsMore(end));
        return end;
    }

    final String reference() throws IOException, Invalid {
        if (peek() != '<') {
            throw expected("an IRI in angle brackets");
        }
        iriEnd();
        return iriText();
    }

    /** Reads what follows the keyword of a prefix's declaration. */
    final void declaration() throws IOException, Invalid {
        peek();
        int end = wordEnd();
        String prefix = end > at && bytes[end - 1] == ':' ? decode(at, end - 1) : null;
        if (prefix == null || !PREFIX.matcher(prefix).matches()) {
            throw expected("a prefix that ends in a colon");
        }
        at = end;
        String iri = reference();
        namespaces.put(prefix, new Namespace(prefix, iri));
        Arrays.fill(recent, null);
        if (Iris.fault(iri) == null) {
            document.output.declare(prefix, iri);
        }
    }

    /** Reads an IRI, in brackets or with a prefix, and appends its text. */
    final void name(TermList out, String role) throws IOException, Invalid {
        if (peek() == '<') {
            if (at >= lastLineEnd) {
                iriEnd();
            }
            iri(out);
            return;
        }
        int end = wordEnd();
        int colon = at;
        int hash = 0;
        for (; colon < end && bytes[colon] != ':'; colon++) {
            hash = 31 * hash + bytes[colon];
        }
        if (colon == end) {
            throw expected(role);
        }
        Namespace namespace = namespace(colon, hash & (recent.length - 1));
        out.append(namespace.iri, 0, namespace.iri.length);
        boolean simple = namespace.plain && (colon + 1 == end || (bytes[colon + 1] != '-' && bytes[colon + 1] != '.'));
        for (int i = colon + 1; i < end; i++) {
            simple &= isNamePart(bytes[i]);
        }
        if (simple) {
            out.append(bytes, colon + 1, end);
            at = end;
        } else {
            unusualName(out, namespace, colon + 1, end);
        }
    }

    private Namespace namespace(int colon, int slot) throws Invalid {
        Namespace known = recent[slot];
        if (known == null || !Arrays.equals(bytes, at, colon, known.prefix, 0, known.prefix.length)) {
            String prefix = decode(at, colon);
            known = namespaces.get(prefix);
            if (known == null) {
                throw new Invalid("the prefix '" + Ascii.truncate(prefix, 60, "...") + "' is not declared");
            }
            recent[slot] = known;
        }
        return known;
    }

    private void unusualName(TermList out, Namespace namespace, int from, int to) throws Invalid {
        String written = decode(from, to);
        if (!LOCAL_NAME.matcher(written).matches()) {
            throw expected("a valid name after the prefix");
        }
        String local = written.replace("\\", "");
        append(out, local);
        at = to;
        String fault = Iris.fault(new String(namespace.iri, UTF_8) + local);
        if (fault != null) {
            unfit(fault);
        }
    }

    /** Reads the string that is next, and appends its text. Without a list to append to, it only passes it. */
    final void quoted(@Nullable TermList out) throws IOException, Invalid {
        byte quote = bytes[at];
        boolean isLong = bytes[at + 1] == quote && bytes[at + 2] == quote;
        int quotes = isLong ? 3 : 1;
        int end;
        do {
            end = isLong ? longStringEnd(quote) : stringEnd(at + 1, quote);
        } while (needsMore(end));
        if (end >= limit || bytes[end] != quote) {
            throw new Invalid("a literal has no closing quote" + (isLong ? "s" : " on its line"));
        }
        if (end - at - quotes > TermValidation.MAX_LENGTH) {
            throw document.error(line, TermValidation.TOO_LONG);
        }
        if (out != null) {
            string(out, at + quotes, end);
        }
        for (int i = at; isLong && i < end; i++) {
            line += bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n') ? 1 : 0;
        }
        at = end + quotes;
    }

    private int longStringEnd(byte quote) {
        int end = at + 3;
        while (end < limit && !(bytes[end] == quote && bytes[end + 1] == quote && bytes[end + 2] == quote)) {
            end += bytes[end] == '\\' ? 2 : 1;
        }
        return end;
    }

    /** Appends the number or truth value that is next, if one is. */
    final boolean bareLiteral(TermList out) throws IOException {
        byte first = bytes[at];
        if (first == 't' || first == 'f') {
            String word = first == 't' ? "true" : "false";
            boolean found = acceptWord(word);
            if (found) {
                out.append(BOOLEAN, 0, BOOLEAN.length);
                append(out, word);
            }
            return found;
        }
        return (isDigit(first) || first == '+' || first == '-' || first == '.') && number(out);
    }

    private boolean number(TermList out) throws IOException {
        int from;
        int whole;
        int fraction;
        int end;
        do {
            from = bytes[at] == '+' || bytes[at] == '-' ? at + 1 : at;
            whole = digitsEnd(from);
            fraction = bytes[whole] == '.' ? digitsEnd(whole + 1) : whole;
            int exponent = bytes[fraction + 1] == '+' || bytes[fraction + 1] == '-' ? fraction + 2 : fraction + 1;
            end = (bytes[fraction] | 0x20) == 'e' && isDigit(bytes[exponent]) ? digitsEnd(exponent) : fraction;
        } while (needsMore(end));
        boolean decimal = fraction > whole + 1;
        if (whole == from && !decimal) {
            return false;
        }
        byte[] type = end > fraction ? DOUBLE : decimal ? DECIMAL : INTEGER;
        end = end == fraction && !decimal ? whole : end;
        out.append(type, 0, type.length);
        out.append(bytes, at, end);
        at = end;
        return true;
    }

    private int digitsEnd(int from) {
        int end = from;
        while (isDigit(bytes[end])) {
            end++;
        }
        return end;
    }

    /**
     * From the start of a statement, passes to just after its dot, or to the brace that ends its graph. False if it
     * cannot be certain of where that is.
     */
    final boolean passStatement(boolean inGraph) throws IOException {
        try {
            for (byte c = peek();
                    !atEnd() && (c != '{' || bytes[at + 1] == '|') && !startsWith("@prefix") && !startsWith("@base");
                    c = peek()) {
                if (c == '}' || acceptWord("PREFIX") || acceptWord("BASE")) {
                    return c == '}' && inGraph;
                } else if (startsWith("|}")) {
                    at += 2;
                } else if (c == '"' || c == '\'') {
                    quoted(null);
                } else if (startsWith("<<")) {
                    at += 2;
                } else if (c == '<') {
                    at = iriEnd();
                    if (bytes[at++] != '>') {
                        return false;
                    }
                } else if (c == '.' && (bytes[at + 1] == ' ' || bytes[at + 1] == '\t' || isLineEnd(bytes[at + 1]))) {
                    at++;
                    return true;
                } else {
                    int end = wordEnd();
                    at = Math.max(at + 1, end);
                }
            }
            return false;
        } catch (Invalid unclosed) {
            return false;
        }
    }
}
