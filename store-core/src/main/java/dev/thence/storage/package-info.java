/**
 * Sorted rows of ids: how they are packed, stored in B-trees and searched. A row is four key columns and a value, and
 * this package does not know what they mean. A table never changes once it is written. Start at
 * {@link dev.thence.storage.Cursor}, then {@link dev.thence.storage.Table} and {@link dev.thence.storage.Block}.
 */
@NullMarked
package dev.thence.storage;

import org.jspecify.annotations.NullMarked;
