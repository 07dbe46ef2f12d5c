/** Data sets and their queries: the official ones, and generators of any size. */
@NullMarked
package dev.thence.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
