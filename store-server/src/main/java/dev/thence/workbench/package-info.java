/**
 * What the workbench shows of a snapshot, as JSON in which each term is a string in N-Triples. Start at
 * {@link dev.thence.workbench.SnapshotView}.
 */
@NullMarked
package dev.thence.workbench;

import org.jspecify.annotations.NullMarked;
