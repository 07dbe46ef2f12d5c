/** Running Thence's own code in Spark's tasks, on rows that travel in blocks. */
@NullMarked
package dev.thence.spark.task;

import org.jspecify.annotations.NullMarked;
