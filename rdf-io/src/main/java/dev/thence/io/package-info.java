/** What reading and writing share: which terms are fit to store, and quads as statements. */
@NullMarked
package dev.thence.io;

import org.jspecify.annotations.NullMarked;
