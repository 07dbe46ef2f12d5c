/**
 * A transaction's uncommitted writes, and how they become a layer with their inferences. Start at
 * {@link dev.thence.store.transaction.WriteSet}.
 */
@NullMarked
package dev.thence.store.transaction;

import org.jspecify.annotations.NullMarked;
