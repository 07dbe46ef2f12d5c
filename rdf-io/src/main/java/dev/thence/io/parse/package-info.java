/**
 * What the parsers of all syntaxes share: the input, the options, strict decoding, and the place where quads go. Start
 * at {@link dev.thence.io.parse.Document}.
 */
@NullMarked
package dev.thence.io.parse;

import org.jspecify.annotations.NullMarked;
