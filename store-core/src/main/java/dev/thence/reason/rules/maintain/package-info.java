/**
 * Keeps the rules' conclusions up to date under inserts and deletes, by delete and rederive with ranks. Start at
 * {@link dev.thence.reason.rules.maintain.Materialization}, which is the best way into the whole rule engine.
 */
@NullMarked
package dev.thence.reason.rules.maintain;

import org.jspecify.annotations.NullMarked;
