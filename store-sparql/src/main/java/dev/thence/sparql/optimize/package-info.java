/** Rewrites of the algebra that need no knowledge of the data. Each class is one pass, from a pattern to a pattern. */
@NullMarked
package dev.thence.sparql.optimize;

import org.jspecify.annotations.NullMarked;
