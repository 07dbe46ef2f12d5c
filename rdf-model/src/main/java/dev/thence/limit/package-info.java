/** How work is stopped, and how a limit is reported. Start at {@link dev.thence.limit.Cancellation}. */
@NullMarked
package dev.thence.limit;

import org.jspecify.annotations.NullMarked;
