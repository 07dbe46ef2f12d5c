/**
 * Text search. Lucene indexes each distinct string by its id and knows nothing of triples, so a hit means nothing until
 * it is joined with a snapshot. The index is a cache: it can always be made again from the dictionary.
 */
@NullMarked
package dev.thence.text;

import org.jspecify.annotations.NullMarked;
