/** The W3C's SPARQL Protocol and Graph Store Protocol. Start at {@link dev.thence.http.sparql.SparqlRoute}. */
@NullMarked
package dev.thence.http.sparql;

import org.jspecify.annotations.NullMarked;
