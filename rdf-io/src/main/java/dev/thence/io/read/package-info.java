/**
 * The one reader of users' files. It undoes compression, works out encoding and syntax, and checks every term. What it
 * cannot read for certain it refuses, naming the file, the line and the cause.
 */
@NullMarked
package dev.thence.io.read;

import org.jspecify.annotations.NullMarked;
