/** Moves statements between files and a store. Start at {@link dev.thence.transfer.StoreLoader}. */
@NullMarked
package dev.thence.transfer;

import org.jspecify.annotations.NullMarked;
