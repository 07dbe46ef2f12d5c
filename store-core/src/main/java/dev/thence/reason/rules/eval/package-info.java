/**
 * Single steps of reasoning: forwards from facts to their consequences, and backwards from a fact to a derivation.
 * Start at {@link dev.thence.reason.rules.eval.ForwardStep}, then {@link dev.thence.reason.rules.eval.BackwardCheck}.
 */
@NullMarked
package dev.thence.reason.rules.eval;

import org.jspecify.annotations.NullMarked;
