/** Finding, splitting and parsing the files of a load or a delete. */
@NullMarked
package dev.thence.spark.read;

import org.jspecify.annotations.NullMarked;
