/** The time and the heap that one request may use. Start at {@link dev.thence.sparql.budget.Budget}. */
@NullMarked
package dev.thence.sparql.budget;

import org.jspecify.annotations.NullMarked;
