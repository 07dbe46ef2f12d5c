/** Solutions as DataFrames, and the operators on them that read no triples. */
@NullMarked
package dev.thence.spark.relation;

import org.jspecify.annotations.NullMarked;
