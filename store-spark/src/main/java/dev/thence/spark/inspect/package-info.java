/** Reading a whole data set: to count it, to check it, or to write it as a store. */
@NullMarked
package dev.thence.spark.inspect;

import org.jspecify.annotations.NullMarked;
