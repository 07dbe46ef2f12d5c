package dev.thence.sparql.plan;

/** The ways to join that the planner may choose between. */
public enum JoinMethod {
    /** Gives the rows so far to the next pattern, which looks each up in an index. */
    SEEK,
    /** Evaluates the next pattern alone, and keeps its rows in a hash table or a bit set. */
    HASH,
    /** Intersects several patterns at once. */
    LEAPFROG,
    /** Reads only those of a predicate's objects that a filter could pass, or that could come first in an order. */
    RANGE,
    /** Finds the geometries that can pass a spatial filter in the index of geometries, and then their triples. */
    SPATIAL
}
