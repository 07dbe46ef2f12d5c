/**
 * Text search. Lucene indexes each distinct string by its id and knows nothing of triples, so a hit means nothing until
 * it is joined with a snapshot. The index is a cache, which can always be built again from the dictionary. Start at
 * {@link dev.thence.text.TextIndex}.
 */
@NullMarked
package dev.thence.text;

import org.jspecify.annotations.NullMarked;
