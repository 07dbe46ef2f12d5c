/**
 * Rewrites of the algebra that keep its meaning. Each class is one pass, from a pattern to a pattern. Start at
 * {@link dev.thence.sparql.optimize.Optimizer}, which runs them in order.
 */
@NullMarked
package dev.thence.sparql.optimize;

import org.jspecify.annotations.NullMarked;
