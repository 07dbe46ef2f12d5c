/** A data set's two Iceberg tables, its ids, and the files around them. */
@NullMarked
package dev.thence.spark.table;

import org.jspecify.annotations.NullMarked;
