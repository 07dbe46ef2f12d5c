/**
 * The {@code thence} command, with a class for each subcommand. Results go to standard output, and everything else to
 * standard error. Start at {@link dev.thence.cli.Thence}.
 */
@NullMarked
package dev.thence.cli;

import org.jspecify.annotations.NullMarked;
