/**
 * Expressions that run on whole columns of value ids, with no object for a row. They take the usual numbers and times, and leave
 * any other row to the expression's {@code Evaluator}, whose answers they must match exactly. Start at
 * {@link dev.thence.sparql.exec.vector.NumberVector}.
 */
@NullMarked
package dev.thence.sparql.exec.vector;

import org.jspecify.annotations.NullMarked;
