/**
 * Parsers for Turtle, TriG, N-Triples and N-Quads, which read UTF-8 bytes straight into encoded terms. Start at
 * {@link dev.thence.io.turtle.LineParser}, the simplest.
 */
@NullMarked
package dev.thence.io.turtle;

import org.jspecify.annotations.NullMarked;
