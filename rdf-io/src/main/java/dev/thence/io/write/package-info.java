/** Terms, answers and graphs as text. */
@NullMarked
package dev.thence.io.write;

import org.jspecify.annotations.NullMarked;
