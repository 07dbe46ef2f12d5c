/**
 * The operators that combine two plans: hash joins, OPTIONAL, EXISTS and UNION. Start at
 * {@link dev.thence.sparql.exec.join.HashJoin}.
 */
@NullMarked
package dev.thence.sparql.exec.join;

import org.jspecify.annotations.NullMarked;
