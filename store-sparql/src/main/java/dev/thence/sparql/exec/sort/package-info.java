/**
 * ORDER BY, as an external merge sort that keeps only the first rows where there is a LIMIT. Start at
 * {@link dev.thence.sparql.exec.sort.Sort}.
 */
@NullMarked
package dev.thence.sparql.exec.sort;

import org.jspecify.annotations.NullMarked;
