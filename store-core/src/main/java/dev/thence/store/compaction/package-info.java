/**
 * Merges runs and removes unused terms in the background. Start at
 * {@link dev.thence.store.compaction.CompactionScheduler}.
 */
@NullMarked
package dev.thence.store.compaction;

import org.jspecify.annotations.NullMarked;
