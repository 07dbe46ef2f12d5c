/** SPARQL's algebra as operations on DataFrames. */
@NullMarked
package dev.thence.spark.query;

import org.jspecify.annotations.NullMarked;
