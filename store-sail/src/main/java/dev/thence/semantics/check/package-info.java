/** The search for inconsistencies and likely mistakes, behind {@code Inquiry} and {@code Entailment}. */
@NullMarked
package dev.thence.semantics.check;

import org.jspecify.annotations.NullMarked;
