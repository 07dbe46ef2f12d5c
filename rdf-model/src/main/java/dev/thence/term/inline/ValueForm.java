package dev.thence.term.inline;

import dev.thence.term.Ids;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/**
 * One way to spell values of one datatype, such as "an {@code xsd:decimal} with two digits after the point". A form owns
 * an interval of ids, and each of those is the form's {@link #zero} plus a signed <i>payload</i>. In that form
 * {@code 19.90} has the payload 1990, while {@code 19.9} belongs to another.
 *
 * <p>Two things follow. An id gives back its literal exactly as it was spelled. And within a form a higher id never has
 * a lower value, so the values in a range are one interval of ids in each form.
 */
public abstract class ValueForm {
    /** What the values of a form are. */
    public enum Kind {
        INTEGER,
        DECIMAL,
        FLOAT,
        DOUBLE,
        BOOLEAN,
        DATE,
        DATE_TIME
    }

    public final Kind kind;
    public final CoreDatatype.XSD datatype;

    /** A payload counts units of ten to the power of minus this. For a dateTime those are parts of a second. */
    public final int scale;

    /** The lowest id. Not every id from here to {@link #last} is that of a literal, but each has a value. */
    public final long first;

    public final long zero;
    public final long last;

    ValueForm(Kind kind, CoreDatatype.XSD datatype, int scale, long first, int bits) {
        this.kind = kind;
        this.datatype = datatype;
        this.scale = scale;
        this.first = first;
        this.zero = first + (1L << (bits - 1));
        this.last = first + (1L << bits) - 1;
    }

    /** The form of a {@linkplain Ids#isValue value id}. */
    public static ValueForm of(long id) {
        return ValueForms.of(id);
    }

    public final boolean contains(long id) {
        return id >= first && id <= last;
    }

    /** The id with a payload, or {@link Ids#NONE} if the form has no room for it. */
    public final long id(long payload) {
        return payload >= first - zero && payload <= last - zero ? zero + payload : Ids.NONE;
    }

    /** The lexical form of one of its ids. */
    public abstract String label(long id);

    /** The value of one of its ids, as the key of a {@code DataValue}, except that a decimal may have trailing zeros. */
    public abstract Object key(long id);

    /** The value of one of its ids, rounded to the nearest double. For a date or a time that is its instant, in seconds. */
    public abstract double toDouble(long id);

    /** An id whose value is near a {@linkplain #toDouble double}, from which a search can start. */
    public long near(double value) {
        return clamped(value * Math.pow(10, scale));
    }

    final long clamped(double payload) {
        return zero + Math.max(first - zero, Math.min(last - zero, (long) payload));
    }

    /**
     * The lowest id that passes a test, or one more than {@link #last}. If an id passes, every higher one must. The search
     * gallops out from a guess, so a good guess costs two or three tests.
     */
    public final long firstThat(LongPredicate test, long guess) {
        long failing = first - 1;
        long passing = last + 1;
        long probe = guess;
        for (long step = 1; probe > failing && probe < passing; step *= 2) {
            if (test.test(probe)) {
                passing = probe;
                probe -= step;
            } else {
                failing = probe;
                probe += step;
            }
        }
        while (passing - failing > 1) {
            long middle = (failing + passing) >>> 1;
            if (test.test(middle)) {
                passing = middle;
            } else {
                failing = middle;
            }
        }
        return passing;
    }
}
