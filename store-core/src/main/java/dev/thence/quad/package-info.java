/** Quads as the indexes hold them: the orders, what each regime sees, and scans. */
@NullMarked
package dev.thence.quad;

import org.jspecify.annotations.NullMarked;
