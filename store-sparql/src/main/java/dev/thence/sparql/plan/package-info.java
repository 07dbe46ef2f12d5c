/** Chooses, by estimated cost, the order of the joins and the method for each. It turns the algebra into a plan. */
@NullMarked
package dev.thence.sparql.plan;

import org.jspecify.annotations.NullMarked;
