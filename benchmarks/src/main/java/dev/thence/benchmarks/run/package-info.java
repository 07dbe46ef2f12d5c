/** Takes each store through a workload, in a JVM of its own, and collects the measurements. */
@NullMarked
package dev.thence.benchmarks.run;

import org.jspecify.annotations.NullMarked;
