package dev.thence.term;

import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;

/**
 * The map of the id space. An id is a number from 0 to 2<sup>63</sup> - 1, and equal ids are equal terms.
 *
 * <pre>
 * from          what an id there is
 * 0             a term of the dictionary: its serial number, and then two bits for its kind
 * 1 x 2^56      a triple term of the dictionary: its serial number, and then the two bits of a literal
 * 2 x 2^56      a hash key of a value, which a query may hold in a column. It is never stored
 * 3 x 2^56      a local id, which a query or a proof gives to a term that the store lacks. It is never stored
 * 4 x 2^56      a value id, which holds a number, a date or a boolean itself. {@code ValueForms} divides these up
 * 124 x 2^56    placeholders of the reasoner, which are never stored
 * 126 x 2^56    the names of the rule engine's hidden relations, and its other markers. They are no terms
 * </pre>
 *
 * The kinds are 0 for an IRI, 1 for a blank node, 2 for a literal, and 3 for an IRI of the form {@code rdf:_n}. Local ids
 * and placeholders end in a kind too.
 *
 * <p>The last three ids below the triple terms belong to the IRIs that RDF 1.2 has axioms about. Like value ids, they mean
 * the same in every store, and have no entry in a dictionary.
 *
 * <p>Ids with the serial number 0 name no term: 0 is {@link #NONE}, and 1 and 2 are markers in the rule engine's
 * tables. The first serial numbers belong to the {@code Vocabulary}, and the rest are given out in order of arrival.
 * Negative ids are wildcards and markers of the layers above.
 */
public final class Ids {
    /** No term: the unnamed graph, an unbound variable, or a term that the dictionary lacks. */
    public static final long NONE = 0;

    public static final int IRI = 0;
    public static final int BLANK = 1;
    public static final int LITERAL = 2;

    /** An IRI of the form {@code rdf:_n}, of which the axioms speak. */
    public static final int MEMBERSHIP = 3;

    /** A kind that only {@link #of} knows. The id ends as a literal's does, since neither can be a subject. */
    public static final int TRIPLE_TERM = 4;

    public static final long FIRST_TRIPLE_TERM = 1L << 56;
    public static final long FIRST_HASH_KEY = 2L << 56;
    public static final long FIRST_LOCAL = 3L << 56;
    public static final long FIRST_VALUE = 4L << 56;
    public static final long FIRST_PLACEHOLDER = 124L << 56;
    public static final long FIRST_HIDDEN = 126L << 56;

    /** {@code rdf:reifies}. */
    public static final long REIFIES = FIRST_TRIPLE_TERM - 12;

    /** {@code rdfs:Proposition}. */
    public static final long PROPOSITION = FIRST_TRIPLE_TERM - 8;

    /** {@code rdf:dirLangString}. */
    public static final long DIR_LANG_STRING = FIRST_TRIPLE_TERM - 4;

    private Ids() {}

    public static long of(long serial, int kind) {
        return kind == TRIPLE_TERM ? FIRST_TRIPLE_TERM | serial << 2 | LITERAL : serial << 2 | kind;
    }

    /** An id of a term's kind, with any serial number. */
    public static long like(Value term, long serial) {
        return of(serial, term.isIRI() ? IRI : term.isBNode() ? BLANK : LITERAL);
    }

    /** The serial number of a dictionary's id. For a triple term, and for any other id, it is higher than any dictionary reaches. */
    public static long serial(long id) {
        return id >>> 2;
    }

    /** As {@link #serial}, but for triple terms too: the number of the term's entry in the dictionary. */
    public static long entry(long id) {
        return serial(isTripleTerm(id) ? id - FIRST_TRIPLE_TERM : id);
    }

    /** Whether an id is that of a triple term in the dictionary. */
    public static boolean isTripleTerm(long id) {
        return id >>> 56 == 1;
    }

    /** Whether an id is {@link #REIFIES}, {@link #PROPOSITION} or {@link #DIR_LANG_STRING}. */
    public static boolean isRdf12Iri(long id) {
        return id >= REIFIES && id < FIRST_TRIPLE_TERM;
    }

    /** Whether an id names its term with no help from a dictionary. */
    public static boolean isFixed(long id) {
        return isValue(id) || isRdf12Iri(id);
    }

    /** Whether an id holds a value. It then means the same in every store. */
    public static boolean isValue(long id) {
        return id >= FIRST_VALUE && id < FIRST_PLACEHOLDER;
    }

    private static int kind(long id) {
        return isValue(id) ? LITERAL : (int) id & 3;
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
            size += (kinds >> kind(ids[i])) & 1;
        }
        return size;
    }

    public static boolean isIri(long id) {
        return kind(id) == IRI || isMembership(id);
    }

    public static boolean isBlank(long id) {
        return kind(id) == BLANK;
    }

    public static boolean isLiteral(long id) {
        return kind(id) == LITERAL && !isTripleTerm(id);
    }

    /** Whether it is a literal or a triple term, which legal RDF has only as objects. */
    public static boolean isObjectOnly(long id) {
        return kind(id) == LITERAL;
    }

    public static boolean isMembership(long id) {
        return kind(id) == MEMBERSHIP;
    }

    /** Whether a triple with this subject and predicate is legal RDF. Rules also work on triples that are not. */
    public static boolean isLegalTriple(long subject, long predicate) {
        return !isObjectOnly(subject) && isIri(predicate);
    }
}
