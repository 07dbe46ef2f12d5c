/**
 * The public Java API for what data means: whether it follows ({@link dev.thence.semantics.Entailment}), and why it
 * holds and whether it is sound ({@link dev.thence.semantics.Inquiry}). Nothing here changes a store.
 */
@NullMarked
package dev.thence.semantics;

import org.jspecify.annotations.NullMarked;
