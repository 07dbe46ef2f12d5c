package dev.thence.http.exchange;

import dev.thence.Regime;
import dev.thence.remote.OutboundClient;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a server treats all of its stores.
 *
 * @param regime for requests that choose none, or null for each store's own setting
 * @param union whether a query with no dataset sees the union of all graphs
 * @param backups where backups go, or null for the catalog's own place
 * @param agentsMayWrite whether MCP has a tool for updates
 * @param log takes a line for each request
 */
public record ServerSettings(
        AccessControl access,
        Limits limits,
        OutboundClient remote,
        @Nullable Regime regime,
        boolean union,
        @Nullable Path backups,
        boolean agentsMayWrite,
        MapTiles tiles,
        Consumer<String> log) {}
