/** The public Java API: Thence as an RDF4J Sail. Start at {@link dev.thence.sail.ThenceSail}. */
@NullMarked
package dev.thence.sail;

import org.jspecify.annotations.NullMarked;
