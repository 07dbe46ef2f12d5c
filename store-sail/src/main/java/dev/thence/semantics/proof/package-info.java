/**
 * Finds the proofs that {@code Inquiry} returns. It is no part of the public API. Start at
 * {@link dev.thence.semantics.proof.RdfsProver}.
 */
@NullMarked
package dev.thence.semantics.proof;

import org.jspecify.annotations.NullMarked;
