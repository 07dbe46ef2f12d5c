/**
 * GROUP BY and DISTINCT, in hash tables that spill to disk. Start at {@link dev.thence.sparql.exec.aggregate.Group}.
 */
@NullMarked
package dev.thence.sparql.exec.aggregate;

import org.jspecify.annotations.NullMarked;
