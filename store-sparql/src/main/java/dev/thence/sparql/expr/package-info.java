/** SPARQL's functions, operators and aggregates. Throughout, null stands for an unbound value or an error. */
@NullMarked
package dev.thence.sparql.expr;

import org.jspecify.annotations.NullMarked;
