/** Data sets on Apache Spark. {@link dev.thence.spark.SparkDataset} is the way in. */
@NullMarked
package dev.thence.spark;

import org.jspecify.annotations.NullMarked;
