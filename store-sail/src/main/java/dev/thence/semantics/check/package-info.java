/**
 * Finds inconsistencies and likely mistakes, for {@code Inquiry} and {@code Entailment}. It is no part of the public
 * API. Start at {@link dev.thence.semantics.check.DomainRangeCheck}.
 */
@NullMarked
package dev.thence.semantics.check;

import org.jspecify.annotations.NullMarked;
