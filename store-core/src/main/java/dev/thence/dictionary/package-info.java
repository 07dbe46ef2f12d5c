/**
 * Maps terms to ids and back. Once committed, an id names its term for as long as any quad uses it. Start at
 * {@link dev.thence.dictionary.Dictionary} for reading, and at {@link dev.thence.dictionary.Interner} for writing.
 */
@NullMarked
package dev.thence.dictionary;

import org.jspecify.annotations.NullMarked;
