package dev.thence.reason.rdfs;

import dev.thence.term.Ids;

/** The edges that the rules may walk. */
@FunctionalInterface
public interface Schema {
    /** The objects of the edges that have this subject and predicate. */
    long[] objects(long subject, long predicate);

    /** The subject, predicate and object of a triple term. They are asked for as its objects under no predicate. */
    default long[] parts(long tripleTerm) {
        return objects(tripleTerm, Ids.NONE);
    }
}
