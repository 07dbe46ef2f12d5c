/**
 * Ids for RDF terms, and the terms that have fixed ids in every store. Start at {@link dev.thence.term.Ids}, which
 * shows the whole id space.
 */
@NullMarked
package dev.thence.term;

import org.jspecify.annotations.NullMarked;
