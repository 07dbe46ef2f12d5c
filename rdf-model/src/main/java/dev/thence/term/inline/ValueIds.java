package dev.thence.term.inline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thence.term.Ids;
import dev.thence.term.xsd.TypedLiteral;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/**
 * Turns literals into value ids, and back. A literal gets one only if it is well-typed and one of the {@link ValueForms}
 * spells it exactly. The rest, such as {@code "01"}, {@code "+5"}, {@code "-0.0"} and {@code "NaN"}, stay in the
 * dictionary.
 */
public final class ValueIds {
    /** No form spells anything longer. */
    private static final int MAX_LENGTH = 32;

    private static final int RECENT_BITS = 12;

    private record Recent(long id, Literal term) {}

    /** The literals that were last made, as small numbers and dates repeat. Threads may race to fill it. */
    private static final @Nullable Recent[] RECENT = new Recent[1 << RECENT_BITS];

    /** The datatypes that have forms, with the most common first. */
    public static final List<CoreDatatype.XSD> DATATYPES = Stream.concat(
                    Stream.of(
                            CoreDatatype.XSD.DATETIME,
                            CoreDatatype.XSD.DECIMAL,
                            CoreDatatype.XSD.DOUBLE,
                            CoreDatatype.XSD.DATE,
                            CoreDatatype.XSD.FLOAT,
                            CoreDatatype.XSD.BOOLEAN,
                            CoreDatatype.XSD.DATETIMESTAMP),
                    ValueForms.INTEGER_TYPES.stream())
            .toList();

    private ValueIds() {}

    /** A term's value id, or {@link Ids#NONE}. */
    public static long of(Value term) {
        if (!(term instanceof Literal literal && literal.getCoreDatatype() instanceof CoreDatatype.XSD type)
                || type == CoreDatatype.XSD.STRING
                || literal.getLabel().length() > MAX_LENGTH) {
            return Ids.NONE;
        }
        byte[] text = literal.getLabel().getBytes(ISO_8859_1);
        return of(type, text, 0, text.length);
    }

    /** The value id of a lexical form, given in UTF-8, or {@link Ids#NONE}. */
    public static long of(CoreDatatype.XSD type, byte[] text, int from, int to) {
        if (to == from || to - from > MAX_LENGTH) {
            return Ids.NONE;
        }
        return switch (type) {
            case DATE, DATETIME, DATETIMESTAMP -> TimeSpelling.id(type, text, from, to);
            case BOOLEAN -> truth(new String(text, from, to - from, ISO_8859_1));
            default -> type.isNumericDatatype() ? NumberSpelling.id(type, text, from, to) : Ids.NONE;
        };
    }

    private static long truth(String text) {
        return switch (text) {
            case "false", "true" -> ValueForms.truth(true).id(text.equals("true") ? 1 : 0);
            case "0", "1" -> ValueForms.truth(false).id(text.equals("1") ? 1 : 0);
            default -> Ids.NONE;
        };
    }

    /** The value id of an {@code xsd:integer}, or {@link Ids#NONE} if it is too long for one. */
    public static long ofInteger(long number) {
        return ValueForms.plain(CoreDatatype.XSD.INTEGER, 0).id(number);
    }

    /** The value id of an {@code xsd:decimal} in its canonical spelling, or {@link Ids#NONE}. The scale is not negative. */
    public static long ofDecimal(long digits, int scale) {
        long payload = digits;
        int places = scale;
        for (; places > 0 && payload % 10 == 0; places--) {
            payload /= 10;
        }
        return places < ValueForms.FRACTIONS
                ? ValueForms.plain(CoreDatatype.XSD.DECIMAL, places).id(payload)
                : Ids.NONE;
    }

    /** The literal that a value id holds. */
    public static Literal term(long id) {
        int slot = (int) (HashCommon.mix(id) & (RECENT.length - 1));
        Recent recent = RECENT[slot];
        if (recent == null || recent.id != id) {
            ValueForm form = ValueForm.of(id);
            recent = new Recent(id, TypedLiteral.of(form.label(id), form.datatype));
            RECENT[slot] = recent;
        }
        return recent.term;
    }
}
