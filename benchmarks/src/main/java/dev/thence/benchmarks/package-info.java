/**
 * Thence beside its peers. {@code Benchmark} starts a {@code Worker} JVM for each store in turn and takes it through a
 * {@code Workload}. An answer is timed only after it has been found to agree with the other stores'.
 */
@NullMarked
package dev.thence.benchmarks;

import org.jspecify.annotations.NullMarked;
