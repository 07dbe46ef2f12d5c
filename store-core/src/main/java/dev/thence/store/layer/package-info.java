/**
 * The log-structured merge (LSM) tree. A snapshot is a stack of immutable layers, with runs on disk below and recent
 * commits on the heap above, and a newer layer's row hides an older one's. Start at
 * {@link dev.thence.store.layer.Snapshot}.
 */
@NullMarked
package dev.thence.store.layer;

import org.jspecify.annotations.NullMarked;
