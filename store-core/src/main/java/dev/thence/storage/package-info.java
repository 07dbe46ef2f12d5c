/**
 * Sorted rows of ids: how they are packed, sorted, stored and searched. A row is four key columns and a value; this
 * package does not know what they mean. A table never changes once it is written.
 */
@NullMarked
package dev.thence.storage;

import org.jspecify.annotations.NullMarked;
