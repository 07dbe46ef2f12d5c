/**
 * The dataset of a query: which graphs of a snapshot it sees, and under which regime. Start at
 * {@link dev.thence.sparql.data.QueryDataset}.
 */
@NullMarked
package dev.thence.sparql.data;

import org.jspecify.annotations.NullMarked;
