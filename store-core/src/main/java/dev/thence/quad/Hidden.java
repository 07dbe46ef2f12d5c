package dev.thence.quad;

import dev.thence.term.Ids;

/**
 * The ids that the rule engine keeps in a {@link RuleClosure} and that name no term. Most are the predicates of hidden
 * relations. Only a pattern that names such a predicate matches its facts, so no rule can carry them into an answer. These ids
 * pass for those of literals, so no scan takes such a fact for legal RDF.
 */
public final class Hidden {

    /** Two literals have one value. */
    public static final long SAME_VALUE = id(0);

    /**
     * A name is equal to its parent, and the two have copies of each other's facts. With {@link #ALIAS} this makes a tree of each
     * group of names that are {@code owl:sameAs} one another. Its root is the group's representative.
     */
    public static final long TWIN = id(1);

    /** A name is equal to its parent, which has copies of its facts. It gets the parent's own only when a scan asks. */
    public static final long ALIAS = id(2);

    /** A restriction has the same definition as its representative, and so the same members and subclasses. */
    public static final long LIKE = id(3);

    /** A restriction is on a property, and no other stands for it. */
    public static final long ON = id(4);

    /** The members of a representative are stored for one restriction that is like it, as some rule asks for them. */
    public static final long MEMBERS_FOR = id(5);

    /** The same for its subclasses. */
    public static final long SUBCLASSES_FOR = id(6);

    /** Fills a place for which a relation has no column. */
    public static final long UNIT = id(7);

    /** The value of a variable that is unbound. */
    public static final long UNBOUND = id(8);

    /** In proofs only: {@code owl:sameAs}, by the stored fact that has its ends the other way round. */
    public static final long MIRRORED_FACT = id(9);

    /** In proofs only: {@code owl:sameAs}, from a parent to its child. */
    public static final long MIRRORED_EDGE = id(10);

    /** In proofs only: {@code rdfs:subClassOf}, between any two restrictions of one group. */
    public static final long ALIKE = id(11);

    private static final int FIRST_HELPER = 64;

    private Hidden() {}

    private static long id(int number) {
        return Ids.FIRST_HIDDEN + Ids.of(number, Ids.LITERAL);
    }

    /** One of the relations that the store's own rules need for their paths, subqueries and tables. */
    public static long helper(int number) {
        return id(FIRST_HELPER + number);
    }

    public static boolean is(long id) {
        return id >= Ids.FIRST_HIDDEN;
    }

    public static boolean isHelper(long id) {
        return id >= helper(0);
    }

    /** Whether a predicate leads from a name to its parent. */
    public static boolean isEdge(long predicate) {
        return predicate == TWIN || predicate == ALIAS;
    }
}
