/**
 * Searches of text and of geometries. Lucene indexes each distinct term by its id and knows nothing of triples, so a hit means nothing until
 * it is joined with a snapshot. The index is a cache, which can always be built again from the dictionary. Start at
 * {@link dev.thence.search.TermIndexes}.
 */
@NullMarked
package dev.thence.search;

import org.jspecify.annotations.NullMarked;
