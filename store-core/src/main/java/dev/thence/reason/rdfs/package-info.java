/**
 * The RDF and RDFS closures, maintained by counting. A <em>source</em> is an asserted quad or an axiom. An
 * <em>edge</em> is a fact of the schema that a rule may use as its second premise. A quad's <em>support count</em> is
 * the number of sources that it follows from, and the quad holds while that is above zero. Sources never depend on each
 * other, so the counts are exact even where the schema has cycles. Start at {@link dev.thence.reason.rdfs.RdfsRules},
 * then {@link dev.thence.reason.rdfs.RdfsMaintainer}.
 */
@NullMarked
package dev.thence.reason.rdfs;

import org.jspecify.annotations.NullMarked;
