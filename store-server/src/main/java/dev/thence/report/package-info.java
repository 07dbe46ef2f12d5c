/** Writes proofs and findings, for people and for programs. Start at {@link dev.thence.report.Explanation}. */
@NullMarked
package dev.thence.report;

import org.jspecify.annotations.NullMarked;
