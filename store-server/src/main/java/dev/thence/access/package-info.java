/** Who a token belongs to, and what they may do. Start at {@link dev.thence.access.Users}. */
@NullMarked
package dev.thence.access;

import org.jspecify.annotations.NullMarked;
