/**
 * SPARQL's functions, operators and aggregates. Throughout, null stands for an unbound value or an error. It needs no
 * store. Start at {@link dev.thence.sparql.expr.ExpressionCompiler}.
 */
@NullMarked
package dev.thence.sparql.expr;

import org.jspecify.annotations.NullMarked;
