/** Reads SPARQL text into the algebra, by recursive descent over the grammar in section 19 of SPARQL 1.1 Query. */
@NullMarked
package dev.thence.sparql.parse;

import org.jspecify.annotations.NullMarked;
