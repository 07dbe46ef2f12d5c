/**
 * A command's surroundings: the terminal, progress bars, and the way to a store that is local or served. Start at
 * {@link dev.thence.cli.console.StoreHandle}.
 */
@NullMarked
package dev.thence.cli.console;

import org.jspecify.annotations.NullMarked;
