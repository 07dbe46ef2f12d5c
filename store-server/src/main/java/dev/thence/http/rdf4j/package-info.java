/** RDF4J's REST protocol, with its transactions. Start at {@link dev.thence.http.rdf4j.Rdf4jRoute}. */
@NullMarked
package dev.thence.http.rdf4j;

import org.jspecify.annotations.NullMarked;
