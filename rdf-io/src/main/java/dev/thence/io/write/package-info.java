/**
 * Writes terms and graphs in each RDF syntax, in a fixed heap. Start at {@link dev.thence.io.write.StatementWriter}.
 */
@NullMarked
package dev.thence.io.write;

import org.jspecify.annotations.NullMarked;
