/**
 * The constants that the readers and the writers of a syntax share. Reading starts in {@code io.read}, and writing in
 * {@code io.write} and {@code io.results}.
 */
@NullMarked
package dev.thence.io;

import org.jspecify.annotations.NullMarked;
