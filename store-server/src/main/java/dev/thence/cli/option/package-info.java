/** The groups of options that several commands share. Start at {@link dev.thence.cli.option.InputOptions}. */
@NullMarked
package dev.thence.cli.option;

import org.jspecify.annotations.NullMarked;
