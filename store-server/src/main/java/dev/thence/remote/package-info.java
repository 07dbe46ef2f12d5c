/** The way out to other servers. */
@NullMarked
package dev.thence.remote;

import org.jspecify.annotations.NullMarked;
