/**
 * The RDF and RDFS closures, kept by counting. A <em>source</em> is an asserted quad or an axiom. An <em>edge</em> is a
 * fact of the schema that the rules may use as their second premise. A quad's <em>count</em> is the number of sources
 * that reach it by walking edges, and the quad holds while its count is above zero. QuadConsumer never depend on each other,
 * so counts are exact even where the schema has cycles.
 */
@NullMarked
package dev.thence.reason.rdfs;

import org.jspecify.annotations.NullMarked;
