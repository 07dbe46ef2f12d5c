/**
 * Writes the answers of SELECT and ASK queries in each format. Start at {@link dev.thence.io.results.SolutionWriter}.
 */
@NullMarked
package dev.thence.io.results;

import org.jspecify.annotations.NullMarked;
