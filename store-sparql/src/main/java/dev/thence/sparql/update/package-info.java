/** Carries out the operations of an update request, on a connection whose transaction the caller owns. */
@NullMarked
package dev.thence.sparql.update;

import org.jspecify.annotations.NullMarked;
