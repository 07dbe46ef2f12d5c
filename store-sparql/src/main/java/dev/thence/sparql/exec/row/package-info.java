/**
 * The operators that take rows one by one: FILTER, BIND, LIMIT, CONSTRUCT and DESCRIBE. Start at
 * {@link dev.thence.sparql.exec.row.Filter}.
 */
@NullMarked
package dev.thence.sparql.exec.row;

import org.jspecify.annotations.NullMarked;
