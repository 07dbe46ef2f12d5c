/**
 * Quads as the indexes hold them: the four orders, which rows each regime sees, and scans. Start at
 * {@link dev.thence.quad.Scan}.
 */
@NullMarked
package dev.thence.quad;

import org.jspecify.annotations.NullMarked;
