/**
 * Data structures for joins on columns of ids: sets, hash tables, a Bloom filter and the leapfrog join. They know
 * nothing of SPARQL or of rules. Start at {@link dev.thence.join.KeyTable}.
 */
@NullMarked
package dev.thence.join;

import org.jspecify.annotations.NullMarked;
