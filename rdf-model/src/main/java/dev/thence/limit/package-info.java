/** The time and heap that a request may use. */
@NullMarked
package dev.thence.limit;

import org.jspecify.annotations.NullMarked;
