package dev.thence.http;

import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Parameters;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.rdf4j.Rdf4jRoute;
import dev.thence.http.rdf4j.Transactions;
import dev.thence.http.sparql.GraphStoreRoute;
import dev.thence.http.sparql.NamedQueriesRoute;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.http.store.ChangesRoute;
import dev.thence.http.store.CommandRoute;
import dev.thence.http.store.InquiryRoute;
import dev.thence.http.store.McpRoute;
import dev.thence.http.store.PrefixesRoute;
import dev.thence.http.store.RulesRoute;
import dev.thence.http.store.SchemaRoute;
import dev.thence.http.store.SettingsRoute;
import dev.thence.http.store.ShaclRoute;
import dev.thence.http.store.WorkbenchRoute;
import java.io.IOException;

/** The routes that every store has. */
final class StoreRoutes {
    private StoreRoutes() {}

    static void handle(Exchange exchange, StoreContext storeContext, Transactions transactions, McpRoute mcp)
            throws IOException {
        if (CommandRoute.isAsked(exchange)) {
            CommandRoute.handle(exchange, storeContext);
            return;
        }
        switch (storeContext.address().route()) {
            case RequestPath.OTHER ->
                throw new HttpException(404, "there is nothing here. Queries go to /sparql, and graphs to /store");
            case "/store", "/data", "/upload" -> new GraphStoreRoute(storeContext).handle(exchange);
            case "/get" -> {
                exchange.allow("GET", "HEAD");
                new GraphStoreRoute(storeContext).handle(exchange);
            }
            case "/repositories" -> new Rdf4jRoute(storeContext, transactions).handle(exchange);
            case "/rules" -> RulesRoute.handle(exchange, storeContext);
            case "/shacl" -> new ShaclRoute(exchange, storeContext).report();
            case "/shapes" -> new ShaclRoute(exchange, storeContext).shapes();
            case "/settings" -> SettingsRoute.handle(exchange, storeContext);
            case "/changes" -> ChangesRoute.handle(exchange, storeContext);
            case "/queries" -> new NamedQueriesRoute(exchange, storeContext).handle();
            case "/schema" -> SchemaRoute.handle(exchange, storeContext);
            case "/mcp" -> mcp.handle(exchange, storeContext);
            case "/prefixes" -> PrefixesRoute.handle(exchange, storeContext);
            case "/workbench" -> new WorkbenchRoute(storeContext).handle(exchange);
            case "/explain", "/check" -> InquiryRoute.handle(exchange, storeContext);
            default -> {
                if (isForGraphs(exchange, storeContext.address().route().equals("/"))) {
                    new GraphStoreRoute(storeContext).handle(exchange);
                } else {
                    new SparqlRoute(storeContext).handle(exchange);
                }
            }
        }
    }

    /**
     * Jena's clients send everything to one address. At a store's own, what is not SPARQL is about the whole dataset.
     */
    private static boolean isForGraphs(Exchange exchange, boolean atRoot) {
        Parameters given = exchange.parameters;
        if (given.has("query")
                || given.has("update")
                || exchange.method().equals(SparqlRoute.QUERY_METHOD)
                || (!exchange.isRead() && SparqlRoute.isSparql(exchange))) {
            return false;
        }
        if (given.has("graph") || given.has("default")) {
            return true;
        }
        if (atRoot) {
            // A DELETE here is more likely meant for the store than for its triples.
            exchange.allow("GET", "HEAD", "POST", "PUT");
        }
        return atRoot;
    }
}
