/** The only way out to other servers, with its allow-list. Start at {@link dev.thence.remote.OutboundClient}. */
@NullMarked
package dev.thence.remote;

import org.jspecify.annotations.NullMarked;
