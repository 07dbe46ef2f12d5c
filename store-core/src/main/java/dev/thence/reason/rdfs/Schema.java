package dev.thence.reason.rdfs;

/** The edges that the rules may walk. */
@FunctionalInterface
public interface Schema {
    /** The objects of the edges that have this subject and predicate. */
    long[] objects(long subject, long predicate);
}
