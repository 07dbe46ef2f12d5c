/**
 * Keeps the results of a store's own shapes current, and refuses the commits that break them. Start at {@link
 * dev.thence.shacl.keep.ResultKeeper}.
 */
@NullMarked
package dev.thence.shacl.keep;

import org.jspecify.annotations.NullMarked;
