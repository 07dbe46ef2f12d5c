package dev.thence.term;

import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;

/**
 * The id space. An id is a serial number, from 1, followed by two bits that tell what kind of term it names: 0 an IRI,
 * 1 a blank node, 2 a literal, and 3 an IRI of the form {@code rdf:_n}.
 *
 * <p>Ids with the serial number 0 name no term: 0 is {@link #NONE}, and 1 and 2 are markers in the rule engine's
 * tables. The first serial numbers belong to the {@code Vocabulary}, and the rest are given out in order of arrival, so
 * the order of ids says nothing of values. Negative ids are wildcards and markers of the layers above, and are never
 * stored.
 */
public final class Ids {
    /** No term: the unnamed graph, an unbound variable, or a term that the dictionary lacks. */
    public static final long NONE = 0;

    public static final int IRI = 0;
    public static final int BLANK = 1;
    public static final int LITERAL = 2;
    /** An IRI of the form {@code rdf:_n}, of which the axioms speak. */
    public static final int MEMBERSHIP = 3;

    /** An id that names no term, and passes for a literal's. */
    public static final long RESERVED_LITERAL = LITERAL;

    private Ids() {}

    public static long of(long serial, int kind) {
        return serial << 2 | kind;
    }

    /** An id of a term's kind, with any serial number. */
    public static long like(Value term, long serial) {
        return of(serial, term.isLiteral() ? LITERAL : term.isBNode() ? BLANK : IRI);
    }

    public static long serial(long id) {
        return id >>> 2;
    }

    /** The kinds that pass a test which looks only at the kind, as a bit for each. */
    public static int kinds(LongPredicate test) {
        int kinds = 0;
        for (int kind = IRI; kind <= MEMBERSHIP; kind++) {
            kinds |= test.test(of(1, kind)) ? 1 << kind : 0;
        }
        return kinds;
    }

    /** Lists the positions of the ids that are of some {@link #kinds}, and gives their number. */
    public static int select(long[] ids, int count, int kinds, int[] positions) {
        int size = 0;
        for (int i = 0; i < count; i++) {
            positions[size] = i;
            size += (kinds >> (int) (ids[i] & 3)) & 1;
        }
        return size;
    }

    public static boolean isIri(long id) {
        return (id & 3) == IRI || isMembership(id);
    }

    public static boolean isBlank(long id) {
        return (id & 3) == BLANK;
    }

    public static boolean isLiteral(long id) {
        return (id & 3) == LITERAL;
    }

    public static boolean isMembership(long id) {
        return (id & 3) == MEMBERSHIP;
    }

    /** Whether a triple with this subject and predicate is legal RDF. Rules also work on triples that are not. */
    public static boolean isLegalTriple(long subject, long predicate) {
        return !isLiteral(subject) && isIri(predicate);
    }
}
