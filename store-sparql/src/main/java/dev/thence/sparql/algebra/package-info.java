/** Queries and updates as immutable values, after section 18 of SPARQL 1.1 Query. */
@NullMarked
package dev.thence.sparql.algebra;

import org.jspecify.annotations.NullMarked;
