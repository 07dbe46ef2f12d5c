/**
 * Builds a plan's operators, which are in the packages below this one, and reads their output. Terms are decoded only
 * for expressions, sorting and the answer. Start at {@link dev.thence.sparql.exec.OperatorBuilder}.
 */
@NullMarked
package dev.thence.sparql.exec;

import org.jspecify.annotations.NullMarked;
