/** The search for a shortest proof, behind {@code Inquiry}. */
@NullMarked
package dev.thence.semantics.proof;

import org.jspecify.annotations.NullMarked;
