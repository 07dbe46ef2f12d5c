/**
 * An open store and its transactions. Readers hold a snapshot and never wait, and writers commit in turn. Start at
 * {@link dev.thence.store.Store}, then {@link dev.thence.store.Transaction}.
 */
@NullMarked
package dev.thence.store;

import org.jspecify.annotations.NullMarked;
