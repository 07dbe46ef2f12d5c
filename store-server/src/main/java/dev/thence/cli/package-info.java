/** The {@code thence} command. Results go to standard output and everything else to standard error. */
@NullMarked
package dev.thence.cli;

import org.jspecify.annotations.NullMarked;
