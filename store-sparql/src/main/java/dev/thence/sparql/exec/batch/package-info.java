/**
 * What all operators share: batches of rows with a column of ids for each variable, and the protocol by which operators
 * pass them on. Start at {@link dev.thence.sparql.exec.batch.Operator}, then
 * {@link dev.thence.sparql.exec.batch.Batch}.
 */
@NullMarked
package dev.thence.sparql.exec.batch;

import org.jspecify.annotations.NullMarked;
