package dev.thence.sparql.expr;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.term.inline.TimeForm;
import dev.thence.term.inline.ValueForm;
import dev.thence.term.xsd.Decimals;
import dev.thence.term.xsd.XsdDateTime;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * A term's place in the order of ORDER BY, MIN and MAX. It agrees with {@code <} wherever that gives an answer, and is
 * total. Terms that are equal in value tie.
 */
public final class OrderKey implements Comparable<OrderKey> {
    private enum Rank {
        UNBOUND,
        BLANK,
        IRI,
        NAN,
        NUMBER,
        BOOLEAN,
        MOMENT,
        DURATION,
        STRING,
        OTHER,
        TRIPLE
    }

    private static final OrderKey UNBOUND = new OrderKey(Rank.UNBOUND, "", "");
    private static final int ABBREVIATED_CHARACTERS = 7;
    private static final BigDecimal MEAN_MONTH = BigDecimal.valueOf(2_629_746);

    private final Rank rank;

    /** Compared first. It is the whole of a float or a double, and for the rest it settles most comparisons. */
    private final double rough;

    private final @Nullable BigDecimal exact;
    private final String text;
    private final String tag;

    /** Of a triple term, the keys of its subject, predicate and object. */
    private List<OrderKey> parts = List.of();

    private OrderKey(Rank rank, double rough, @Nullable BigDecimal exact, String text, String tag) {
        this.rank = rank;
        this.rough = rough;
        this.exact = exact;
        this.text = text;
        this.tag = tag;
    }

    private OrderKey(Rank rank, String text, String tag) {
        this(rank, 0, null, Strings.inCodePointOrder(text), tag);
    }

    private OrderKey(Rank rank, BigDecimal exact) {
        this(rank, exact.doubleValue(), exact, "", "");
    }

    public static OrderKey of(@Nullable Value term) {
        if (term == null) {
            return UNBOUND;
        }
        if (term.isTriple()) {
            Triple triple = (Triple) term;
            OrderKey key = new OrderKey(Rank.TRIPLE, "", "");
            key.parts = List.of(of(triple.getSubject()), of(triple.getPredicate()), of(triple.getObject()));
            return key;
        }
        if (!term.isLiteral()) {
            return new OrderKey(term.isIRI() ? Rank.IRI : Rank.BLANK, term.stringValue(), "");
        }
        Object key = Literals.key(term);
        if (key instanceof BigDecimal number) {
            return new OrderKey(Rank.NUMBER, number);
        }
        if (key instanceof Number number) {
            return Double.isNaN(number.doubleValue())
                    ? new OrderKey(Rank.NAN, "", "")
                    : new OrderKey(Rank.NUMBER, number.doubleValue(), null, "", "");
        }
        if (key instanceof XsdDateTime moment) {
            return new OrderKey(Rank.MOMENT, moment.instant());
        }
        if (key instanceof XsdDuration span) {
            return new OrderKey(
                    Rank.DURATION,
                    MEAN_MONTH.multiply(new BigDecimal(span.months())).add(span.seconds()));
        }
        if (key instanceof Boolean truth) {
            return new OrderKey(Rank.BOOLEAN, truth ? BigDecimal.ONE : BigDecimal.ZERO);
        }
        return Literals.text(term) != null
                        || (key != null && Literals.space(Literals.type(term)).equals(XSD.STRING))
                ? new OrderKey(
                        Rank.STRING, term.stringValue(), Literals.language(term).toLowerCase(Locale.ROOT))
                : new OrderKey(Rank.OTHER, ((Literal) term).getDatatype().stringValue(), term.stringValue());
    }

    /** The key of a value id. */
    public static OrderKey of(long valueId) {
        return of(Literals.ofValueId(valueId));
    }

    /** Does the same as comparing the keys of two value ids, mostly without making those. */
    public static int compare(long a, long b) {
        ValueForm form = ValueForm.of(a);
        if (form.contains(b) && form.kind != ValueForm.Kind.DOUBLE && form.kind != ValueForm.Kind.FLOAT) {
            return Long.compare(a, b);
        }
        int order = Long.compare(abbreviated(a), abbreviated(b));
        return order != 0 || a == b ? order : of(a).compareTo(of(b));
    }

    /** A number that is in the order of the keys, though keys that differ may share one. Sorting by it is far quicker. */
    public long abbreviated() {
        if (text.isEmpty()) {
            return abbreviated(rank, rough);
        }
        return abbreviated(rank, 0) + 1 + characters(0);
    }

    /** A second such number, which orders many of the keys that share the first. It is 0 for the key of a value id. */
    public long continued() {
        return characters(ABBREVIATED_CHARACTERS);
    }

    /** Seven characters of the text, from a position, with a byte for each. */
    private long characters(int from) {
        long bytes = 0;
        for (int i = 0, last = 0; i < from + ABBREVIATED_CHARACTERS; i++) {
            // After a character that does not fit in a byte, the later ones say nothing of the order.
            last = last == 0xFF ? last : i < text.length() ? Math.min(text.charAt(i), 0xFF) : 0;
            bytes = i < from ? 0 : bytes << 8 | last;
        }
        return bytes;
    }

    /** The same for the key of a value id. */
    public static long abbreviated(long valueId) {
        ValueForm form = ValueForm.of(valueId);
        Rank rank = form instanceof TimeForm
                ? Rank.MOMENT
                : form.kind == ValueForm.Kind.BOOLEAN ? Rank.BOOLEAN : Rank.NUMBER;
        return abbreviated(rank, form.toDouble(valueId));
    }

    /** Four bits for the rank, and then the leading bits of a double, turned so that they sort as its value does. */
    @SuppressWarnings("EnumOrdinal") // The ranks are declared in their order.
    private static long abbreviated(Rank rank, double rough) {
        long bits = Double.doubleToLongBits(rough + 0.0);
        return (long) rank.ordinal() << 59 | (bits ^ (bits >> 63 | Long.MIN_VALUE)) >>> 5;
    }

    /** Bytes that are in the order of the keys when they are compared as unsigned, for a sort that knows no terms. */
    @SuppressWarnings("EnumOrdinal") // The ranks are declared in their order.
    public byte[] toBytes() {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        out.writeByte(rank.ordinal());
        if (text.isEmpty() && rank.compareTo(Rank.NUMBER) >= 0 && rank.compareTo(Rank.DURATION) <= 0) {
            long bits = Double.doubleToLongBits(rough + 0.0);
            out.writeLong(bits ^ (bits >> 63 | Long.MIN_VALUE));
            int side = exact == null ? 0 : compare(exact, rough);
            out.writeByte(side + 1);
            if (exact != null && side != 0) {
                write(exact, out);
            }
        }
        write(text, out);
        parts.forEach(part -> out.write(part.toBytes()));
        write(tag, out);
        return out.toByteArray();
    }

    /** The sign, the place of the point, and the digits. For a negative number the last two are inverted. */
    private static void write(BigDecimal number, ByteArrayDataOutput out) {
        BigDecimal trimmed = Decimals.trimmed(number);
        int inversion = number.signum() < 0 ? -1 : 0;
        out.writeByte(number.signum() + 1);
        out.writeInt((trimmed.precision() - trimmed.scale()) ^ Integer.MIN_VALUE ^ inversion);
        trimmed.unscaledValue().abs().toString().chars().forEach(digit -> out.writeByte(digit ^ inversion));
        out.writeByte(inversion);
    }

    /** One byte for an ASCII character and three for any other. A zero byte ends the text, so that a prefix comes first. */
    private static void write(String characters, ByteArrayDataOutput out) {
        characters.chars().forEach(c -> {
            out.writeByte(Math.min(c, 0x80) + 1);
            if (c >= 0x80) {
                out.writeChar(c);
            }
        });
        out.writeByte(0);
    }

    /** About how many bytes of heap it keeps. */
    public long bytes() {
        return 96L
                + text.length()
                + tag.length()
                + (parts.isEmpty()
                        ? 0
                        : parts.stream().mapToLong(OrderKey::bytes).sum());
    }

    @Override
    public int compareTo(OrderKey other) {
        if (rank != other.rank) {
            return rank.compareTo(other.rank);
        }
        if (rough != other.rough) {
            return rough < other.rough ? -1 : 1;
        }
        if (exact != null && other.exact != null) {
            return exact.compareTo(other.exact);
        }
        if (exact != null || other.exact != null) {
            return exact != null ? compare(exact, rough) : -compare(Objects.requireNonNull(other.exact), rough);
        }
        int order = text.compareTo(other.text);
        for (int i = 0; order == 0 && i < parts.size(); i++) {
            order = parts.get(i).compareTo(other.parts.get(i));
        }
        return order != 0 ? order : tag.compareTo(other.tag);
    }

    private static int compare(BigDecimal exact, double real) {
        return Double.isInfinite(real) ? (real > 0 ? -1 : 1) : exact.compareTo(new BigDecimal(real));
    }
}
