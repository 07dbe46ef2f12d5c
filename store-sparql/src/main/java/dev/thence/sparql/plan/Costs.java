package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.GeoSparql;

/** Rough times in nanoseconds, of which only the ratios matter. */
final class Costs {
    /** To find a place in an index, far from the last. */
    static final double SEEK = 160;

    /** To find a place in an index, just after the last. */
    static final double MERGE = 45;

    /**
     * The share of those times that it takes among the subjects of one predicate and object, which lie close together.
     */
    static final double COMPACT = 0.6;

    /** To read a row of an index, or to copy one into a batch. */
    static final double ROW = 4;

    /** To pass over a row of an index. */
    static final double PASS = 0.3;

    static final double HASH_TABLE = 3000;
    static final double HASH_ROW = 16;
    static final double BIT_SET_ROW = 2;
    static final double PROBE = 5;
    static final double EXPRESSION = 25;

    /** To read a geometry literal and apply a function to it. */
    static final double GEOMETRY = 1500;

    /** To search the index of geometries for one window, and for each candidate that this finds. */
    static final double WINDOW = 5000;

    static final double CANDIDATE = 200;

    /** The share of rows that one comparison with an unknown bound is taken to pass. */
    static final double RANGE_SELECTIVITY = 0.4;

    /** To start an inner plan. */
    static final double START = 300;

    static final double REQUEST = 1e7;

    /** An estimate of rows may well be wrong by this factor. */
    static final double DOUBT = 16;

    /** The seeks among more rows than this no longer stay in the processor's cache. */
    private static final double CACHED_ROWS = 400_000;

    private Costs() {}

    /** To evaluate an expression for one row. */
    static double of(Expression expression) {
        return expression.anyPart(part -> !GeoSparql.localName(part).isEmpty()) ? GEOMETRY : EXPRESSION;
    }

    static boolean isFar(double rows) {
        return rows > CACHED_ROWS;
    }

    /** To find a place among so many rows, far from the last. */
    static double seek(double rows) {
        return SEEK * Math.max(1, Math.min(4, rows / CACHED_ROWS));
    }

    /** The share of rows that pass a condition, by the guesses that planners have made since System R. */
    static double selectivity(Expression condition) {
        if (condition.is(Builtin.NOT)) {
            return Math.max(0.5, 1 - selectivity(condition.arguments().get(0)));
        }
        if (condition.is(Builtin.IN)) {
            return Math.min(0.5, 0.05 * condition.arguments().size());
        }
        return condition.is(Builtin.EQUAL) || condition.is(Builtin.SAMETERM)
                ? 0.1
                : condition.is(Builtin.NOT_EQUAL) ? 0.9 : RANGE_SELECTIVITY;
    }
}
