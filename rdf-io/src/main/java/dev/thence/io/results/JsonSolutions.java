package dev.thence.io.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.thence.io.write.TermFormatter;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Writes solutions in SPARQL's JSON format. Nearly all of that is fixed text and strings that need no escapes, which are copied
 * here as bytes.
 */
final class JsonSolutions {
    private static final int FLUSH_BYTES = 1 << 15;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Times a byte, gives a word with that byte in each place. */
    private static final long EACH_BYTE = 0x0101010101010101L;

    private static final byte[] IRI_START = bytes("{\"type\":\"uri\",\"value\":\"");
    private static final byte[] BLANK_START = bytes("{\"type\":\"bnode\",\"value\":\"");
    private static final byte[] LITERAL_START = bytes("{\"type\":\"literal\",\"value\":\"");
    private static final byte[] LANGUAGE = bytes("\",\"xml:lang\":\"");
    private static final byte[] DATATYPE = bytes("\",\"datatype\":\"");

    private final OutputStream out;
    private byte[] buffer = new byte[1024];
    private int length;

    private JsonSolutions(OutputStream out) {
        this.out = out;
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    static void write(List<String> names, Iterator<? extends BindingSet> solutions, OutputStream out)
            throws IOException {
        new JsonSolutions(out).write(names.toArray(new String[0]), solutions);
    }

    private void write(String[] names, Iterator<? extends BindingSet> solutions) throws IOException {
        append(bytes("{\"head\":{\"vars\":["));
        byte[][] keys = new byte[names.length][];
        for (int i = 0; i < names.length; i++) {
            separate(i == 0);
            int start = length;
            append('"');
            appendEscaped(names[i]);
            append('"');
            keys[i] = Arrays.copyOfRange(buffer, start, length + 1);
            keys[i][length - start] = ':';
        }
        append(bytes("]},\"results\":{\"bindings\":["));
        for (boolean first = true; solutions.hasNext(); first = false) {
            separate(first);
            solution(names, keys, solutions.next());
            if (length >= FLUSH_BYTES) {
                out.write(buffer, 0, length);
                length = 0;
            }
        }
        append(bytes("]}}\n"));
        out.write(buffer, 0, length);
    }

    private void solution(String[] names, byte[][] keys, BindingSet solution) {
        append('{');
        boolean first = true;
        for (int i = 0; i < names.length; i++) {
            Value term = solution.getValue(names[i]);
            if (term != null) {
                separate(first);
                first = false;
                append(keys[i]);
                term(term);
            }
        }
        append('}');
    }

    private void term(Value term) {
        if (term instanceof Triple triple) {
            append(bytes("{\"type\":\"triple\",\"value\":{\"subject\":"));
            term(triple.getSubject());
            append(bytes(",\"predicate\":"));
            term(triple.getPredicate());
            append(bytes(",\"object\":"));
            term(triple.getObject());
            append(bytes("}}"));
            return;
        }
        append(term.isIRI() ? IRI_START : term.isBNode() ? BLANK_START : LITERAL_START);
        appendEscaped(term.isBNode() ? TermFormatter.label((BNode) term) : term.stringValue());
        if (term instanceof Literal literal && literal.getCoreDatatype() != CoreDatatype.XSD.STRING) {
            boolean tagged = literal.getLanguage().isPresent();
            append(tagged ? LANGUAGE : DATATYPE);
            appendEscaped(
                    tagged ? Rdf12.language(literal) : literal.getDatatype().stringValue());
            if (tagged && !Rdf12.direction(literal).isEmpty()) {
                append(bytes("\",\"its:dir\":\""));
                appendEscaped(Rdf12.direction(literal));
            }
        }
        append('"');
        append('}');
    }

    private void separate(boolean first) {
        if (!first) {
            append(',');
        }
    }

    private void appendEscaped(String text) {
        byte[] plain = bytes(text);
        append(needsEscapes(plain) ? JsonStringEncoder.getInstance().quoteAsUTF8(text) : plain);
    }

    /** Whether there is a quote, a backslash or a control character. It looks at eight bytes at a time. */
    private static boolean needsEscapes(byte[] text) {
        long found = 0;
        int at = 0;
        for (; at + Long.BYTES <= text.length; at += Long.BYTES) {
            long word = (long) WORDS.get(text, at);
            found |= below(word, ' ') | below(word ^ '"' * EACH_BYTE, 1) | below(word ^ '\\' * EACH_BYTE, 1);
        }
        for (; at < text.length; at++) {
            found |= (text[at] & 0xFF) < ' ' || text[at] == '"' || text[at] == '\\' ? 1 : 0;
        }
        return found != 0;
    }

    /** It is 0 unless some byte of the word is below a small bound. */
    private static long below(long word, int bound) {
        return (word - bound * EACH_BYTE) & ~word & EACH_BYTE << 7;
    }

    private void append(char ascii) {
        reserve(1);
        buffer[length++] = (byte) ascii;
    }

    private void append(byte[] bytes) {
        reserve(bytes.length);
        System.arraycopy(bytes, 0, buffer, length, bytes.length);
        length += bytes.length;
    }

    private void reserve(int more) {
        if (length + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(length + more, 2 * buffer.length));
        }
    }
}
