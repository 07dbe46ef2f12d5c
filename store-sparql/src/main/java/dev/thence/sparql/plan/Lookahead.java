package dev.thence.sparql.plan;

import dev.thence.search.BoxSearch;
import dev.thence.sparql.expr.Environment;

/** What the planner may work out before a query runs: constant expressions, and how many geometries lie somewhere. */
public interface Lookahead extends Environment {
    /** The first call brings the index of geometries up to date. */
    BoxSearch geometries();
}
