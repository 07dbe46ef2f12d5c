/**
 * Queries and updates as immutable values, after section 18 of SPARQL 1.1 Query. It needs no store. Start at
 * {@link dev.thence.sparql.algebra.Pattern}.
 */
@NullMarked
package dev.thence.sparql.algebra;

import org.jspecify.annotations.NullMarked;
