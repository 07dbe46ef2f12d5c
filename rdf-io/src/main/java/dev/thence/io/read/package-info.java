/**
 * The one reader of users' files. It undoes compression, works out the encoding and the syntax, and chooses a parser.
 * What it cannot read for certain it refuses, naming the file, the line and the cause. Start at
 * {@link dev.thence.io.read.Loader}.
 */
@NullMarked
package dev.thence.io.read;

import org.jspecify.annotations.NullMarked;
