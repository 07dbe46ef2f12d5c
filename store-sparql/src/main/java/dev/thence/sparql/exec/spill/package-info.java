/**
 * Keeps batches on disk, for operators that outgrow their share of the heap. Start at
 * {@link dev.thence.sparql.exec.spill.BatchSpool}.
 */
@NullMarked
package dev.thence.sparql.exec.spill;

import org.jspecify.annotations.NullMarked;
