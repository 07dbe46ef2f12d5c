package dev.thence.term.xsd;

import com.google.common.hash.Hashing;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import it.unimi.dsi.fastutil.HashCommon;
import java.math.BigDecimal;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/**
 * Hash keys for SPARQL's {@code =}, which joins, {@code IN} and rules all use. If a value on the left is equal to one
 * on the right, the two have exactly one key in common. Other values seldom have one, so the caller still compares what
 * the keys bring together.
 *
 * <p>Most values have one key. A number may have three, because {@code =} rounds a decimal that it compares with a
 * float or a double, and so is not transitive: a thousand neighbouring integers may all equal one float, and none of
 * them equals another. One key for all of those would make a join of such integers try every pair. So a number has a
 * key for its exact value, and a decimal has a further key for each type that must round it. Only a number of that
 * type, on the other side, has the same further key.
 */
public final class EqualityKeys {
    /** The operand of {@code =} that a value stands for. */
    public enum Side {
        LEFT,
        RIGHT
    }

    /** The most keys that one value has. */
    public static final int MAX = 3;

    private static final long TEXT = 0;
    private static final long BINARY = 1;
    private static final long AS_DOUBLE = 2;
    private static final long AS_FLOAT = 4;

    private EqualityKeys() {}

    /** Writes a value's keys into an array of length {@link #MAX}, and gives their number. */
    public static int of(Value value, Side side, long[] keys) {
        if (value instanceof Triple triple) {
            // Equal triple terms have the same subject and predicate, but their objects need only be equal in value.
            Value object = triple.getObject();
            keys[0] = ofText(
                    triple.getSubject() + " " + triple.getPredicate() + " " + (Rdf12.isNode(object) ? object : ""));
            return 1;
        }
        DataValue parsed = value instanceof Literal literal && literal.getCoreDatatype() != CoreDatatype.XSD.STRING
                ? DataValue.of(literal)
                : null;
        Object key = parsed == null ? value.stringValue() : parsed.key();
        int own = side == Side.LEFT ? 0 : 1;
        if (key instanceof BigDecimal exact) {
            return ofDecimal(exact, own, keys);
        }
        if (key instanceof Number binary) {
            keys[0] = ofBinary(BINARY, binary.doubleValue());
            keys[1] = ofBinary((binary instanceof Float ? AS_FLOAT : AS_DOUBLE) + 1 - own, binary.doubleValue());
            return 2;
        }
        // One instant in two zones is two values, but they are equal.
        keys[0] = ofText((key instanceof XsdDateTime moment ? moment.instant() : key).toString());
        return 1;
    }

    private static int ofDecimal(BigDecimal exact, int side, long[] keys) {
        double asDouble = exact.doubleValue();
        boolean isDouble = (exact.scale() <= 0 && Math.abs(asDouble) < 0x1p53)
                || (Double.isFinite(asDouble) && new BigDecimal(asDouble).compareTo(exact) == 0);
        int count = 0;
        keys[count++] = isDouble ? ofBinary(BINARY, asDouble) : ofText(exact.toString());
        if (!isDouble) {
            keys[count++] = ofBinary(AS_DOUBLE + side, asDouble);
        }
        float asFloat = isDouble ? (float) asDouble : exact.floatValue();
        if (!isDouble || asFloat != asDouble) {
            keys[count++] = ofBinary(AS_FLOAT + side, asFloat);
        }
        return count;
    }

    private static long ofBinary(long kind, double number) {
        // Adding zero makes -0 into 0.
        return key(kind, Double.doubleToLongBits(number + 0.0));
    }

    private static long ofText(String text) {
        return key(TEXT, Hashing.murmur3_128().hashUnencodedChars(text).asLong());
    }

    private static long key(long kind, long bits) {
        return Ids.FIRST_HASH_KEY
                + (HashCommon.murmurHash3(HashCommon.murmurHash3(bits) + kind)
                        & (Ids.FIRST_LOCAL - Ids.FIRST_HASH_KEY - 1));
    }
}
