/**
 * What makes commits durable: the store's directory, the manifest that names its live files, and the write-ahead log.
 * The store is exactly what the manifest names, so any other run or log in the directory can be removed. Start at
 * {@link dev.thence.storage.file.Manifest}.
 */
@NullMarked
package dev.thence.storage.file;

import org.jspecify.annotations.NullMarked;
