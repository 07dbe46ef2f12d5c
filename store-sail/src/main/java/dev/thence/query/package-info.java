/**
 * SPARQL on ids. RDF4J parses the text and supplies the functions; the algebra is compiled here into operators that
 * share one row of ids over one snapshot. A term is decoded only when an expression or the output needs it.
 */
@NullMarked
package dev.thence.query;

import org.jspecify.annotations.NullMarked;
