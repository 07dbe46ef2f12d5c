/**
 * Makes a write set durable and then visible, and recovers the latest commit when a store opens. Start at
 * {@link dev.thence.store.commit.Committer}.
 */
@NullMarked
package dev.thence.store.commit;

import org.jspecify.annotations.NullMarked;
