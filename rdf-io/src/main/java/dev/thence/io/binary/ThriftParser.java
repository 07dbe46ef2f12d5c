package dev.thence.io.binary;

import dev.thence.InputException;
import dev.thence.io.Thrift;
import dev.thence.io.parse.Document;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.validation.TermValidation;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Jena's RDF Thrift: a stream of prefixes, triples and quads. */
public final class ThriftParser {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    private static final int MAX_SCALE = 10_000;

    private final Document document;
    private final DataInputStream in;
    private final Map<String, String> prefixes = new HashMap<>();
    private long row;

    /** The fields of one struct, whose numbers are written as steps from the one before. */
    private final class Fields {
        private int number;

        /** The next field's number, or 0 at the struct's end. */
        int next() throws IOException {
            return after(in.readUnsignedByte());
        }

        int after(int header) throws IOException {
            number = header == 0 ? 0 : header >> 4 == 0 ? (int) signed() : number + (header >> 4);
            return number;
        }

        void expect(int wanted) throws IOException {
            if (next() != wanted) {
                throw malformed();
            }
        }
    }

    public ThriftParser(Document document, InputStream in) {
        this.document = document;
        this.in = new DataInputStream(in);
    }

    public void parse() throws IOException {
        for (int header = in.read(); header >= 0; header = in.read()) {
            row++;
            Fields union = new Fields();
            switch (union.after(header)) {
                case Thrift.PREFIX -> {
                    List<String> pair = strings(2);
                    prefixes.put(pair.get(0), pair.get(1));
                    document.output.declare(pair.get(0), pair.get(1));
                }
                case Thrift.TRIPLE, Thrift.QUAD -> statement();
                default -> throw malformed();
            }
            union.expect(0);
        }
    }

    /** The terms of a triple, of a quad, or of a triple term that is inside some number of others. */
    private List<Value> terms(int around) throws IOException {
        List<Value> terms = new ArrayList<>();
        Fields fields = new Fields();
        for (int number = fields.next(); number != 0; number = fields.next()) {
            if (number != terms.size() + 1 || number > 4) {
                throw malformed();
            }
            terms.add(term(around));
        }
        return terms;
    }

    private Value tripleTerm(int around) throws IOException {
        if (around >= Rdf12.MAX_DEPTH) {
            throw document.error(0, Rdf12.TOO_DEEP);
        }
        List<Value> parts = terms(around + 1);
        Value term = parts.size() == 3 ? Rdf12.triple(parts.get(0), parts.get(1), parts.get(2)) : null;
        if (term == null) {
            throw parts.size() == 3 && parts.get(0).isTriple()
                    ? document.error(0, TermCodec.TRIPLE_AS_SUBJECT)
                    : malformed();
        }
        return term;
    }

    private void statement() throws IOException {
        List<Value> terms = terms(0);
        Value graph = terms.size() < 4 || terms.get(3).stringValue().matches("urn:x-arq:DefaultGraph(Node)?")
                ? null
                : terms.get(3);
        if (terms.size() < 3 || terms.get(0).isLiteral() || !terms.get(1).isIRI() || graph instanceof Literal) {
            throw malformed();
        }
        document.add(0, (Resource) terms.get(0), (IRI) terms.get(1), terms.get(2), (Resource) graph);
    }

    private Value term(int around) throws IOException {
        Fields union = new Fields();
        Value term = switch (union.next()) {
            case Thrift.IRI_TERM -> Document.uncheckedIri(strings(1).get(0));
            case Thrift.BLANK_NODE -> document.identifiedNode(strings(1).get(0));
            case Thrift.LITERAL -> literal();
            case Thrift.PREFIXED_NAME -> Document.uncheckedIri(prefixedName());
            case Thrift.INTEGER -> VALUES.createLiteral(BigInteger.valueOf(signed()));
            case Thrift.DOUBLE -> VALUES.createLiteral(Double.longBitsToDouble(Long.reverseBytes(in.readLong())));
            case Thrift.DECIMAL -> decimal();
            case Thrift.TRIPLE_TERM -> tripleTerm(around);
            default -> throw malformed();
        };
        union.expect(0);
        return term;
    }

    private Literal literal() throws IOException {
        Fields fields = new Fields();
        fields.expect(Thrift.LABEL);
        String label = string();
        String language = "";
        String direction = "";
        String datatype = XSD.STRING.stringValue();
        for (int number = fields.next(); number != 0; number = fields.next()) {
            switch (number) {
                case Thrift.LANGUAGE -> language = string();
                case Thrift.DATATYPE -> datatype = string();
                case Thrift.PREFIXED_DATATYPE -> datatype = prefixedName();
                case Thrift.DIRECTION -> direction = string();
                default -> throw malformed();
            }
        }
        try {
            return language.isEmpty()
                    ? VALUES.createLiteral(label, VALUES.createIRI(datatype))
                    : VALUES.createLiteral(label, Rdf12.tag(language, direction));
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
    }

    private Literal decimal() throws IOException {
        Fields fields = new Fields();
        fields.expect(1);
        long digits = signed();
        fields.expect(2);
        long scale = signed();
        fields.expect(0);
        if (scale < -MAX_SCALE || scale > MAX_SCALE) {
            throw malformed();
        }
        return VALUES.createLiteral(BigDecimal.valueOf(digits, (int) scale).toPlainString(), XSD.DECIMAL);
    }

    private String prefixedName() throws IOException {
        List<String> parts = strings(2);
        String namespace = prefixes.get(parts.get(0));
        if (namespace == null) {
            throw malformed();
        }
        return namespace + parts.get(1);
    }

    /** A struct of so many strings. */
    private List<String> strings(int count) throws IOException {
        List<String> strings = new ArrayList<>(count);
        Fields fields = new Fields();
        while (strings.size() < count) {
            fields.expect(strings.size() + 1);
            strings.add(string());
        }
        fields.expect(0);
        return strings;
    }

    private String string() throws IOException {
        long length = unsigned();
        if (length < 0 || length > TermValidation.MAX_LENGTH) {
            throw document.error(0, TermValidation.TOO_LONG);
        }
        byte[] bytes = in.readNBytes((int) length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw malformed();
        }
    }

    private long unsigned() throws IOException {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = in.readUnsignedByte();
            value |= (next & 0x7fL) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw malformed();
    }

    private long signed() throws IOException {
        long zigzag = unsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private InputException malformed() {
        return document.error(0, "row " + row + " is not valid RDF Thrift");
    }
}
