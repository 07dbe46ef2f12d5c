/**
 * What makes commits durable: the folder, the manifest that names its live files, and the log of recent commits. The
 * store is exactly what the manifest names, so any other run or log in the folder can be removed.
 */
@NullMarked
package dev.thence.storage.file;

import org.jspecify.annotations.NullMarked;
