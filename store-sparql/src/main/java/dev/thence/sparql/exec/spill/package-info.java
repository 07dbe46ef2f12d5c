/**
 * Sets batches aside, for operators that outgrow the processor's cache or their share of the heap. Start at
 * {@link dev.thence.sparql.exec.spill.BatchSpool}.
 */
@NullMarked
package dev.thence.sparql.exec.spill;

import org.jspecify.annotations.NullMarked;
