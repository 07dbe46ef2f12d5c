/**
 * Replication through one partition of a Kafka topic. Kafka orders the records and lets one producer write, and the
 * topic's last record says who the primary is. A store's position in the topic is its commit number, so it is never out
 * of step with the data. Start at {@link dev.thence.replica.Primary} and at {@link dev.thence.replica.Replica}.
 */
@NullMarked
package dev.thence.replica;

import org.jspecify.annotations.NullMarked;
