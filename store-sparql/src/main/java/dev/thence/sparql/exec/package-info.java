/** Runs a plan on batches of ids. Terms are decoded only for expressions, sorting and the answer. */
@NullMarked
package dev.thence.sparql.exec;

import org.jspecify.annotations.NullMarked;
