/**
 * The dictionary: terms to ids and back. An id shows its term's kind, and once committed it names that term for as
 * long as any quad uses it.
 */
@NullMarked
package dev.thence.term;

import org.jspecify.annotations.NullMarked;
