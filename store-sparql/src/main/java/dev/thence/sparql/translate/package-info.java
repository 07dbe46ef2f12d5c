/** The bridge to RDF4J's algebra, for programs that hand the Sail a {@code TupleExpr}. */
@NullMarked
package dev.thence.sparql.translate;

import org.jspecify.annotations.NullMarked;
