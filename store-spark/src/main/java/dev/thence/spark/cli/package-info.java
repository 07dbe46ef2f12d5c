/** The command {@code thence-spark}. */
@NullMarked
package dev.thence.spark.cli;

import org.jspecify.annotations.NullMarked;
