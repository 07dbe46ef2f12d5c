/** Turning parsed files into one commit: new terms, the closure's changes, and the merge of counts. */
@NullMarked
package dev.thence.spark.commit;

import org.jspecify.annotations.NullMarked;
