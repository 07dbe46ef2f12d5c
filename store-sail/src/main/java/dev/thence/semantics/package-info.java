/**
 * The public Java API for what data means. Nothing here changes a store. Start at
 * {@link dev.thence.semantics.Entailment} for whether something follows, and at {@link dev.thence.semantics.Inquiry}
 * for why it holds and whether the data is sound.
 */
@NullMarked
package dev.thence.semantics;

import org.jspecify.annotations.NullMarked;
