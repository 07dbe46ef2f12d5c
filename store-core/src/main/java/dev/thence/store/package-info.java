/**
 * Snapshots and transactions. A snapshot is a stack of immutable layers, runs on disk below and recent commits on the
 * heap above, in which a newer layer's row hides an older one's. Readers hold a snapshot and never wait. A transaction
 * stacks layers of its own on one, and a commit makes them durable and then visible.
 */
@NullMarked
package dev.thence.store;

import org.jspecify.annotations.NullMarked;
