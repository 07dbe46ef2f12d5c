/**
 * The operators that read the store's indexes, or give constant rows. Start at
 * {@link dev.thence.sparql.exec.scan.Seek}.
 */
@NullMarked
package dev.thence.sparql.exec.scan;

import org.jspecify.annotations.NullMarked;
