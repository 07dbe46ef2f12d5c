/**
 * Turns the algebra into a plan. It chooses the order of the joins, and the method for each, by estimated cost. Start
 * at {@link dev.thence.sparql.plan.Operation}, then {@link dev.thence.sparql.plan.Planner}.
 */
@NullMarked
package dev.thence.sparql.plan;

import org.jspecify.annotations.NullMarked;
