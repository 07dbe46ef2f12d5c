/** The Model Context Protocol, by which agents use a store. Start at {@link dev.thence.mcp.Tool}. */
@NullMarked
package dev.thence.mcp;

import org.jspecify.annotations.NullMarked;
