/** Tables and charts of the measurements. */
@NullMarked
package dev.thence.benchmarks.report;

import org.jspecify.annotations.NullMarked;
