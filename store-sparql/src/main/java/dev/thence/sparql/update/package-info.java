/**
 * Carries out the operations of an update request, on a connection whose transaction the caller owns. Start at
 * {@link dev.thence.sparql.update.Updater}.
 */
@NullMarked
package dev.thence.sparql.update;

import org.jspecify.annotations.NullMarked;
