/**
 * Reads SPARQL text into the algebra, by recursive descent over the grammar in section 19 of SPARQL 1.1 Query. Start at
 * {@link dev.thence.sparql.parse.QueryParser}.
 */
@NullMarked
package dev.thence.sparql.parse;

import org.jspecify.annotations.NullMarked;
