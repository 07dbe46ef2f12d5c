/**
 * RDF terms as bytes, which is how they travel from the parsers to the dictionary. Start at
 * {@link dev.thence.term.codec.TermCodec}.
 */
@NullMarked
package dev.thence.term.codec;

import org.jspecify.annotations.NullMarked;
