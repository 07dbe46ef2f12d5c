/** The search for a shortest proof, behind {@code Inquiry}. */
@NullMarked
package dev.thence.proof;

import org.jspecify.annotations.NullMarked;
