/**
 * The bridge from RDF4J's algebra, for programs that hand the Sail a {@code TupleExpr}. Start at
 * {@link dev.thence.sparql.translate.Translator}.
 */
@NullMarked
package dev.thence.sparql.translate;

import org.jspecify.annotations.NullMarked;
