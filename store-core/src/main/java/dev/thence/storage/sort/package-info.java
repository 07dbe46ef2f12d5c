/** Sorting and keeping more rows than the heap holds. Start at {@link dev.thence.storage.sort.Sorter}. */
@NullMarked
package dev.thence.storage.sort;

import org.jspecify.annotations.NullMarked;
