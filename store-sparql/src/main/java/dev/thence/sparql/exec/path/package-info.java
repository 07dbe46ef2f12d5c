/**
 * Property paths with {@code *}, {@code +} or {@code ?}, by breadth-first search. Start at
 * {@link dev.thence.sparql.exec.path.PathJoin}.
 */
@NullMarked
package dev.thence.sparql.exec.path;

import org.jspecify.annotations.NullMarked;
