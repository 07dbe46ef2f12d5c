/** A Spark cluster on this machine, and Thence measured on it. */
@NullMarked
package dev.thence.benchmarks.cluster;

import org.jspecify.annotations.NullMarked;
