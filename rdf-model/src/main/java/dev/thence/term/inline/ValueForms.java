package dev.thence.term.inline;

import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.DATE;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.DATETIME;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.DATETIMESTAMP;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.DECIMAL;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.DOUBLE;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.FLOAT;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.INTEGER;
import static org.eclipse.rdf4j.model.base.CoreDatatype.XSD.LONG;

import dev.thence.StoreException;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/**
 * Every {@link ValueForm}, and where its ids lie. The value ids are cut into slots of 2<sup>48</sup>, and a form takes one
 * slot or several. Families of forms get their slots in the order in which this file declares them. That order is part of
 * the file format, so a new family goes at the end. About a sixth of the slots are free.
 *
 * <pre>
 * datatype                  a form for each                            what fits
 * integer, long                                                        17 digits
 * the other integer types                                              14 digits
 * decimal                   0 to 23 digits after the point             15 digits, or 17 with 13 to 18 after the point
 * double                    the same                                   15 digits, or 17 with 10 to 19 after the point
 * float                     the same                                   14 digits
 * double and float          0 to 13 digits after the point, with each  14 digits
 *                           exponent from -16 to 15, in four styles
 * boolean                   words, digits
 * date                      zone                                       the years 0000 to 9999
 * dateTime, dateTimeStamp   zone, and 0 to 6 digits after the point    the same with up to 2 digits, up to 6428 with 3,
 *                                                                      and 1828 to 2111 at least with more
 * </pre>
 */
final class ValueForms {
    static final int FRACTIONS = 24;
    static final int SCIENTIFIC_FRACTIONS = 14;
    static final int LEAST_EXPONENT = -16;
    static final int EXPONENTS = 32;
    static final int TIME_FRACTIONS = 7;

    /** The style of an exponent has this bit if it starts with a small {@code e}. */
    static final int SMALL_E = 1;

    /** The style of an exponent has this bit if it has a sign and two digits where fewer would do, as C prints it. */
    static final int PADDED = 2;

    static final List<CoreDatatype.XSD> INTEGER_TYPES = List.of(
            INTEGER,
            LONG,
            CoreDatatype.XSD.INT,
            CoreDatatype.XSD.SHORT,
            CoreDatatype.XSD.BYTE,
            CoreDatatype.XSD.NON_NEGATIVE_INTEGER,
            CoreDatatype.XSD.POSITIVE_INTEGER,
            CoreDatatype.XSD.NON_POSITIVE_INTEGER,
            CoreDatatype.XSD.NEGATIVE_INTEGER,
            CoreDatatype.XSD.UNSIGNED_LONG,
            CoreDatatype.XSD.UNSIGNED_INT,
            CoreDatatype.XSD.UNSIGNED_SHORT,
            CoreDatatype.XSD.UNSIGNED_BYTE);

    /** No zone, and the offsets that clocks have been set to in recent decades. */
    static final List<String> ZONES = List.of("""
            ,Z,+00:00,+01:00,+02:00,+03:00,+04:00,+05:00,+06:00,+07:00,+08:00,+09:00,+10:00,+11:00,+12:00,+13:00,+14:00,\
            -01:00,-02:00,-03:00,-04:00,-05:00,-06:00,-07:00,-08:00,-09:00,-10:00,-11:00,-12:00,\
            +03:30,+04:30,+05:30,+05:45,+06:30,+08:45,+09:30,+10:30,+12:45,+13:45,-02:30,-03:30,-04:30,-09:30\
            """.split(",", -1));

    private static final int SLOT_BITS = 48;
    private static final int STYLES = 4;

    /** Makes a family's form of a number, given the form's lowest id and the bits of its payload. */
    private interface Maker {
        ValueForm make(int number, long first, int bits);
    }

    /** Some forms of one size that lie side by side. */
    private record Family(long first, int forms, int bits, Maker maker) {
        long end() {
            return first + ((long) forms << bits);
        }

        ValueForm form(int number) {
            return of(first + ((long) number << bits));
        }
    }

    /** Each slot's form, once it has been asked for. Threads may race to fill it with equal, immutable forms. */
    private static final @Nullable ValueForm[] BY_SLOT = new ValueForm[1 << (Long.SIZE - 1 - SLOT_BITS)];

    private static final List<Family> FAMILIES = new ArrayList<>();

    private static final Family[] INTEGERS =
            families(INTEGER_TYPES.size(), type -> plainFamily(INTEGER_TYPES.get(type), 0));
    private static final Family[] DECIMALS = families(FRACTIONS, digits -> plainFamily(DECIMAL, digits));
    private static final Family[] DOUBLES = families(FRACTIONS, digits -> plainFamily(DOUBLE, digits));
    private static final Family[] FLOATS = families(FRACTIONS, digits -> plainFamily(FLOAT, digits));
    private static final Family SCIENTIFIC_DOUBLES = scientificFamily(DOUBLE);
    private static final Family SCIENTIFIC_FLOATS = scientificFamily(FLOAT);
    private static final Family BOOLEANS =
            family(2, SLOT_BITS, (number, first, bits) -> new BooleanForm(number == 0, first, bits));
    private static final Family DATES = timeFamily(DATE, 0);
    private static final Family[] DATE_TIMES = families(TIME_FRACTIONS, digits -> timeFamily(DATETIME, digits));
    private static final Family[] STAMPS = families(TIME_FRACTIONS, digits -> timeFamily(DATETIMESTAMP, digits));

    private ValueForms() {}

    private static Family family(int forms, int bits, Maker maker) {
        long first = FAMILIES.isEmpty()
                ? Ids.FIRST_VALUE
                : FAMILIES.get(FAMILIES.size() - 1).end();
        Family family = new Family(first, forms, bits, maker);
        FAMILIES.add(family);
        return family;
    }

    private static Family[] families(int count, IntFunction<Family> each) {
        Family[] families = new Family[count];
        Arrays.setAll(families, each);
        return families;
    }

    private static Family plainFamily(CoreDatatype.XSD type, int digits) {
        // A program that prints a double in full gives 17 digits, most of which are after the point.
        int width = switch (type) {
            case INTEGER, LONG -> 58;
            case DECIMAL -> digits >= 13 && digits <= 18 ? 58 : 51;
            case DOUBLE -> digits >= 10 && digits <= 19 ? 58 : 51;
            default -> SLOT_BITS;
        };
        return family(1, width, (number, first, bits) -> new NumberForm(type, digits, 0, "", first, bits));
    }

    private static Family scientificFamily(CoreDatatype.XSD type) {
        return family(STYLES * EXPONENTS * SCIENTIFIC_FRACTIONS, SLOT_BITS, (number, first, bits) -> {
            int style = number / SCIENTIFIC_FRACTIONS / EXPONENTS;
            int exponent = number / SCIENTIFIC_FRACTIONS % EXPONENTS + LEAST_EXPONENT;
            String suffix = ((style & SMALL_E) == 0 ? "E" : "e")
                    + ((style & PADDED) == 0
                            ? Integer.toString(exponent)
                            : String.format(Locale.ROOT, "%+03d", exponent));
            return new NumberForm(type, number % SCIENTIFIC_FRACTIONS, exponent, suffix, first, bits);
        });
    }

    private static Family timeFamily(CoreDatatype.XSD type, int digits) {
        int width = digits == 6 ? 53 : digits == 5 ? 50 : SLOT_BITS;
        // A date needs few of its slot's ids. With only those, the instant of each fits in a long.
        return family(
                ZONES.size(),
                width,
                (zone, first, bits) -> new TimeForm(type, digits, ZONES.get(zone), first, type == DATE ? 24 : bits));
    }

    static ValueForm of(long id) {
        ValueForm form = BY_SLOT[(int) (id >>> SLOT_BITS)];
        return form != null ? form : make(id);
    }

    private static ValueForm make(long id) {
        for (Family family : FAMILIES) {
            if (id >= family.first && id < family.end()) {
                int number = (int) ((id - family.first) >>> family.bits);
                long first = family.first + ((long) number << family.bits);
                int firstSlot = (int) (first >>> SLOT_BITS);
                ValueForm form = family.maker.make(number, first, family.bits);
                Arrays.fill(BY_SLOT, firstSlot, firstSlot + (1 << (family.bits - SLOT_BITS)), form);
                return form;
            }
        }
        throw new StoreException("the id " + id + " holds no known kind of value");
    }

    /** For numbers with no exponent. An integer's type has no digits after the point. */
    static ValueForm plain(CoreDatatype.XSD type, int digits) {
        Family family = switch (type) {
            case INTEGER -> INTEGERS[0];
            case DECIMAL -> DECIMALS[digits];
            case DOUBLE -> DOUBLES[digits];
            case FLOAT -> FLOATS[digits];
            default -> INTEGERS[INTEGER_TYPES.indexOf(type)];
        };
        return family.form(0);
    }

    static ValueForm scientific(CoreDatatype.XSD type, int digits, int exponent, int style) {
        return (type == DOUBLE ? SCIENTIFIC_DOUBLES : SCIENTIFIC_FLOATS)
                .form((style * EXPONENTS + exponent - LEAST_EXPONENT) * SCIENTIFIC_FRACTIONS + digits);
    }

    static ValueForm truth(boolean inWords) {
        return BOOLEANS.form(inWords ? 0 : 1);
    }

    /** The zone is given by its place among the {@link #ZONES}. */
    static TimeForm time(CoreDatatype.XSD type, int digits, int zone) {
        return (TimeForm) (type == DATE ? DATES : type == DATETIME ? DATE_TIMES[digits] : STAMPS[digits]).form(zone);
    }
}
