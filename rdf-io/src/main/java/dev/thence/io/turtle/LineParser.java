package dev.thence.io.turtle;

import dev.thence.io.parse.Document;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import dev.thence.term.validation.Iris;
import dev.thence.term.validation.TermValidation;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Reads N-Triples and N-Quads, in which each line stands alone. */
public final class LineParser extends TermSyntax {
    private static final String[] ROLES = {"a subject", "a predicate", "an object"};

    private final boolean quads;
    private TermList out;
    /** Whether the line is invalid for one of its terms, and not for its syntax. */
    private boolean hasIllegalTerm;

    public LineParser(Document document, boolean quads) {
        super(document);
        this.quads = quads;
        this.out = document.output.batch();
    }

    @Override
    Invalid reifiedTripleOutOfPlace() {
        return new Invalid(
                "this syntax has no << s p o >>. RDF 1.2 writes a triple term as <<( s p o )>>, and only as an object. For a file of RDF-star with no graphs, use --format turtle, which reads << s p o >> as a reifier");
    }

    @Override
    String resolve(String relative) throws Invalid {
        if (document.declaresRdf12()) {
            throw new Invalid("<" + relative + "> is relative, which this syntax forbids");
        }
        document.tolerate(
                line,
                "relative",
                "<" + relative + "> is relative, which this syntax forbids. Such IRIs are resolved against <"
                        + document.base + ">");
        return Iris.resolve(document.base, relative);
    }

    @Override
    void unfit(String fault) throws Invalid {
        hasIllegalTerm = true;
        throw new Invalid(fault);
    }

    @Override
    String ending() {
        return "the end of the line";
    }

    /** Parses whole lines at a time, so that a line's end stops every loop and none needs to check for more input. */
    public void parse(InputStream in) throws IOException {
        int filled = 0;
        for (boolean more = true; more; ) {
            if (filled == bytes.length - 1) {
                if (filled > TermValidation.MAX_LENGTH) {
                    throw document.error(line, "the line is longer than the limit of 64 MB");
                }
                bytes = Arrays.copyOf(bytes, Math.min(bytes.length * 2, TermValidation.MAX_LENGTH + 2));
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
        while (passByteOrderMark()) {
            peek();
        }
        hasIllegalTerm = false;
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
            if (!hasIllegalTerm || !document.reportsIllegalTerm(line, String.valueOf(e.getMessage()))) {
                document.reject(line, String.valueOf(e.getMessage()), Arrays.copyOfRange(bytes, start, at));
            }
        }
        skipLine();
        at += bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1;
        out = document.output.batch();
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

    /** Reads a subject, a predicate and an object. They are inside some number of triple terms. */
    private void triple(int around) throws Invalid {
        // One call for all three keeps the compiled code small, and a load is over before large code is ready.
        for (int place = 0; place < ROLES.length; place++) {
            byte first = peek();
            if (place == 1 && first != '<') {
                throw expected(ROLES[place]);
            }
            if (place == 2 && first == '"') {
                literal();
            } else if (place == 2 && first == '<' && startsWith("<<(")) {
                tripleTerm(around);
            } else {
                resource(ROLES[place]);
            }
        }
    }

    private void tripleTerm(int around) throws Invalid {
        checkNesting(around);
        at += "<<(".length();
        triple(around + 1);
        if (peek() != ')' || !startsWith(")>>")) {
            throw expected("')>>'");
        }
        at += ")>>".length();
        out.joinAsTriple();
    }

    private void versionLine() throws Invalid {
        at += "VERSION".length();
        peek();
        version();
        if (!atEndOfLine()) {
            throw expected("the end of the line");
        }
    }

    private void statement() throws Invalid {
        if (startsWith("VERSION")) {
            versionLine();
            return;
        }
        triple(0);
        if (peek() == '<' || peek() == '_') {
            if (!quads) {
                throw new Invalid("N-Triples has three terms on a line. For four, use --format nquads");
            }
            resource("a graph");
            String fault =
                    document.options.oneGraph ? document.graphFault(TermCodec.decode(out.get(out.size() - 1))) : null;
            if (fault != null) {
                throw new Invalid(fault);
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

    private void resource(String role) throws Invalid {
        if (peek() == '<') {
            out.append(TermCodec.IRI_TAG);
            iri(out);
        } else if (startsWith("_:")) {
            blankNode(out);
        } else {
            throw expected(role);
        }
        out.end();
    }

    private void literal() throws Invalid {
        int from = at + 1;
        int end = stringEnd(from, (byte) '"');
        if (bytes[end] != '"') {
            throw new Invalid("a literal has no closing quote on its line");
        }
        at = end + 1;
        if (peek() == '@') {
            language(out);
        } else if (startsWith("^^")) {
            at += 2;
            if (peek() != '<') {
                throw expected("a datatype");
            }
            out.append(TermCodec.TYPED_TAG);
            iri(out);
            endDatatype(out);
        } else {
            out.append(TermCodec.STRING_TAG);
        }
        string(out, from, end);
        out.end();
    }
}
