package dev.thence.term.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import dev.thence.InputException;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import dev.thence.term.inline.ValueIds;
import dev.thence.term.xsd.TypedLiteral;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * A term as bytes: a tag, then UTF-8 text. What many terms share comes first, where prefix compression finds it.
 *
 * <pre>
 * 'I' iri      'B' label      'S' string      'L' language 0xFF string      'T' datatype 0xFF lexical form
 * 'Q' subject 0xFE predicate 0xFE object
 * </pre>
 *
 * A base direction is part of the language. UTF-8 has neither separator. Two terms are the same if their bytes are, once language tags are in lower case.
 */
public final class TermCodec {
    public static final byte IRI_TAG = 'I';
    public static final byte BLANK_TAG = 'B';
    public static final byte STRING_TAG = 'S';
    public static final byte LANGUAGE_TAG = 'L';
    public static final byte TYPED_TAG = 'T';
    public static final byte TRIPLE_TAG = 'Q';
    public static final byte SEPARATOR = (byte) 0xFF;

    /** What follows the subject and the predicate of a triple term. */
    public static final byte END_OF_PART = (byte) 0xFE;

    public static final String TRIPLE_AS_SUBJECT =
            "a triple term can only be an object. RDF 1.2 says things of a triple through a reifier, as in _:r rdf:reifies <<( s p o )>>";

    private static final String HALF_A_PAIR = "a term holds half of a surrogate pair, which is not a Unicode character";

    private static final byte[] MEMBERSHIP_PREFIX = ("I" + RDF.NAMESPACE + "_").getBytes(UTF_8);
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long SEED = ThreadLocalRandom.current().nextLong();
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private static final byte[] XSD_PREFIX = ("T" + XSD.NAMESPACE).getBytes(UTF_8);

    /** For each datatype that has value ids, what follows that prefix in the bytes of its literals. */
    private static final byte[][] VALUE_TYPE_NAMES = ValueIds.DATATYPES.stream()
            .map(type -> Bytes.concat(type.getIri().getLocalName().getBytes(UTF_8), new byte[] {SEPARATOR}))
            .toArray(byte[][]::new);

    private static final byte[][] RDF_12_IRIS =
            Rdf12.IRIS.stream().map(TermCodec::encodeChecked).toArray(byte[][]::new);

    private TermCodec() {}

    /** Whether a store can hold a term. */
    public static boolean canEncode(Value term) {
        return fault(term) == null;
    }

    /** Why no store can hold a term, or null. */
    public static @Nullable String fault(Value term) {
        Value inner = term;
        for (int depth = 1; inner instanceof Triple triple; inner = triple.getObject(), depth++) {
            if (depth > Rdf12.MAX_DEPTH) {
                return Rdf12.TOO_DEEP;
            }
            if (triple.getSubject().isTriple()) {
                return TRIPLE_AS_SUBJECT;
            }
            if (!isUnicode(triple.getSubject().stringValue())
                    || !isUnicode(triple.getPredicate().stringValue())) {
                return HALF_A_PAIR;
            }
        }
        return isUnicode(inner.stringValue()) ? null : HALF_A_PAIR;
    }

    private static boolean isUnicode(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isSurrogate(c) && (++i == text.length() || !Character.isSurrogatePair(c, text.charAt(i)))) {
                return false;
            }
        }
        return true;
    }

    public static byte[] encode(Value term) {
        String fault = fault(term);
        if (fault != null) {
            throw new InputException(fault);
        }
        return encodeChecked(term);
    }

    /** For a term that is known to be encodable. */
    public static byte[] encodeChecked(Value term) {
        if (!(term instanceof Literal literal)) {
            return term instanceof Triple triple
                    ? Bytes.concat(
                            new byte[] {TRIPLE_TAG},
                            encodeChecked(triple.getSubject()),
                            new byte[] {END_OF_PART},
                            encodeChecked(triple.getPredicate()),
                            new byte[] {END_OF_PART},
                            encodeChecked(triple.getObject()))
                    : join(term.isIRI() ? IRI_TAG : BLANK_TAG, null, term.stringValue());
        }
        String language = literal.getLanguage().orElse(null);
        if (language != null) {
            return join(LANGUAGE_TAG, language, literal.getLabel());
        }
        return literal.getCoreDatatype() == CoreDatatype.XSD.STRING
                ? join(STRING_TAG, null, literal.getLabel())
                : join(TYPED_TAG, literal.getDatatype().stringValue(), literal.getLabel());
    }

    private static byte[] join(byte tag, @Nullable String qualifier, String text) {
        byte[] body = text.getBytes(UTF_8);
        if (qualifier == null) {
            byte[] term = new byte[1 + body.length];
            term[0] = tag;
            System.arraycopy(body, 0, term, 1, body.length);
            return term;
        }
        byte[] head = qualifier.getBytes(UTF_8);
        return ByteBuffer.allocate(2 + head.length + body.length)
                .put(tag)
                .put(head)
                .put(SEPARATOR)
                .put(body)
                .array();
    }

    /** Where the part after this one starts, in a triple term. The subject starts just after the tag. */
    public static int nextPart(byte[] bytes, int part) {
        int at = part;
        while (bytes[at] != END_OF_PART) {
            at++;
        }
        return at + 1;
    }

    public static Value decode(byte[] term) {
        if (term[0] == TRIPLE_TAG) {
            List<byte[]> parts = parts(term);
            return VALUES.createTriple(
                    (Resource) decode(parts.get(0)), (IRI) decode(parts.get(1)), decode(parts.get(2)));
        }
        if (term[0] != LANGUAGE_TAG && term[0] != TYPED_TAG) {
            String text = new String(term, 1, term.length - 1, UTF_8);
            return term[0] == IRI_TAG
                    ? VALUES.createIRI(text)
                    : term[0] == BLANK_TAG ? VALUES.createBNode(text) : VALUES.createLiteral(text);
        }
        int split = 1;
        while (term[split] != SEPARATOR) {
            split++;
        }
        String qualifier = new String(term, 1, split - 1, UTF_8);
        String text = new String(term, split + 1, term.length - split - 1, UTF_8);
        return term[0] == LANGUAGE_TAG ? VALUES.createLiteral(text, qualifier) : TypedLiteral.of(text, qualifier);
    }

    /** A term's {@linkplain Ids#isFixed fixed id}, or {@link Ids#NONE} if the term belongs in the dictionary. */
    public static long fixedId(byte[] bytes, int from, int to) {
        if (bytes[from] != IRI_TAG) {
            return valueId(bytes, from, to);
        }
        for (int i = 0; i < RDF_12_IRIS.length; i++) {
            if (to - from == RDF_12_IRIS[i].length && startsWith(bytes, from, to, RDF_12_IRIS[i])) {
                return Ids.REIFIES + Ids.of(i, Ids.IRI);
            }
        }
        return Ids.NONE;
    }

    /** The id that holds a term's value, or {@link Ids#NONE} if the term belongs in the dictionary. */
    public static long valueId(byte[] bytes, int from, int to) {
        if (bytes[from] != TYPED_TAG || !startsWith(bytes, from, to, XSD_PREFIX)) {
            return Ids.NONE;
        }
        int name = from + XSD_PREFIX.length;
        for (int type = 0; type < VALUE_TYPE_NAMES.length; type++) {
            if (startsWith(bytes, name, to, VALUE_TYPE_NAMES[type])) {
                return ValueIds.of(ValueIds.DATATYPES.get(type), bytes, name + VALUE_TYPE_NAMES[type].length, to);
            }
        }
        return Ids.NONE;
    }

    private static boolean startsWith(byte[] bytes, int from, int to, byte[] start) {
        return to - from >= start.length && Arrays.equals(bytes, from, from + start.length, start, 0, start.length);
    }

    public static int kind(byte[] bytes, int from, int to) {
        if (bytes[from] != IRI_TAG) {
            return bytes[from] == BLANK_TAG ? Ids.BLANK : bytes[from] == TRIPLE_TAG ? Ids.TRIPLE_TERM : Ids.LITERAL;
        }
        int digits = from + MEMBERSHIP_PREFIX.length;
        if (digits >= to
                || bytes[digits] == '0'
                || !Arrays.equals(bytes, from, digits, MEMBERSHIP_PREFIX, 0, MEMBERSHIP_PREFIX.length)) {
            return Ids.IRI;
        }
        for (int at = digits; at < to; at++) {
            if (bytes[at] < '0' || bytes[at] > '9') {
                return Ids.IRI;
            }
        }
        return Ids.MEMBERSHIP;
    }

    /** The top 40 bits of the term's FarmHash fingerprint, a function that is promised never to change. */
    public static long hash(byte[] bytes, int from, int to) {
        return fingerprint(bytes, from, to) >>> 24;
    }

    /** All 64 bits of it. */
    public static long fingerprint(byte[] bytes, int from, int to) {
        return (mayHaveLanguage(bytes[from])
                        ? Hashing.farmHashFingerprint64().hashBytes(folded(bytes, from, to))
                        : Hashing.farmHashFingerprint64().hashBytes(bytes, from, to - from))
                .asLong();
    }

    /** Bytes that are equal for two terms just if the terms are the same. */
    public static byte[] identity(byte[] term) {
        return mayHaveLanguage(term[0]) ? folded(term, 0, term.length) : term;
    }

    /** The subject, the predicate and the object of a triple term. */
    public static List<byte[]> parts(byte[] term) {
        int predicate = nextPart(term, 1);
        int object = nextPart(term, predicate);
        return List.of(
                Arrays.copyOfRange(term, 1, predicate - 1),
                Arrays.copyOfRange(term, predicate, object - 1),
                Arrays.copyOfRange(term, object, term.length));
    }

    /** A hash for tables on the heap, which differs from one process to the next.  */
    public static int quickHash(byte[] bytes, int from, int to) {
        if (to - from < Long.BYTES || mayHaveLanguage(bytes[from])) {
            return (int) hash(bytes, from, to);
        }
        long hash = SEED + to - from;
        // The last word may overlap the one before it.
        for (int at = from; at < to; at += Long.BYTES) {
            long word = hash ^ (long) WORDS.get(bytes, Math.min(at, to - Long.BYTES));
            hash = (word ^ word >>> 32) * 0x9E3779B97F4A7C15L;
        }
        return (int) (hash >>> 32);
    }

    public static boolean same(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
        return Arrays.equals(a, aFrom, aTo, b, bFrom, bTo)
                || (mayHaveLanguage(a[aFrom])
                        && a[aFrom] == b[bFrom]
                        && Arrays.equals(folded(a, aFrom, aTo), folded(b, bFrom, bTo)));
    }

    private static boolean mayHaveLanguage(byte tag) {
        return tag == LANGUAGE_TAG || tag == TRIPLE_TAG;
    }

    private static byte[] folded(byte[] bytes, int from, int to) {
        byte[] term = Arrays.copyOfRange(bytes, from, to);
        int innermost = 0;
        while (term[innermost] == TRIPLE_TAG) {
            innermost = nextPart(term, nextPart(term, innermost + 1));
        }
        for (int at = innermost + 1; term[innermost] == LANGUAGE_TAG && term[at] != SEPARATOR; at++) {
            if (term[at] >= 'A' && term[at] <= 'Z') {
                term[at] |= 0x20;
            }
        }
        return term;
    }
}
