package dev.thence.http;

import dev.thence.http.exchange.Address;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.Parameters;
import dev.thence.http.exchange.Refusal;
import dev.thence.http.exchange.Site;
import dev.thence.http.rdf4j.Rdf4jRoute;
import dev.thence.http.rdf4j.Transactions;
import dev.thence.http.sparql.GraphStoreRoute;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.http.store.CommandRoute;
import dev.thence.http.store.InquiryRoute;
import dev.thence.http.store.PrefixesRoute;
import dev.thence.http.store.RulesRoute;
import dev.thence.http.store.SettingsRoute;
import dev.thence.http.store.WorkbenchRoute;
import java.io.IOException;

/** The routes that every store has. */
final class StoreRoutes {
    private StoreRoutes() {}

    static void handle(Exchange exchange, Site site, Transactions transactions) throws IOException {
        if (CommandRoute.isAsked(exchange)) {
            CommandRoute.handle(exchange, site);
            return;
        }
        switch (site.address().route()) {
            case Address.OTHER ->
                throw new Refusal(404, "there is nothing here. Queries go to /sparql, and graphs to /store");
            case "/store", "/data", "/upload" -> new GraphStoreRoute(site).handle(exchange);
            case "/get" -> {
                exchange.allow("GET", "HEAD");
                new GraphStoreRoute(site).handle(exchange);
            }
            case "/repositories" -> new Rdf4jRoute(site, transactions).handle(exchange);
            case "/rules" -> RulesRoute.handle(exchange, site);
            case "/settings" -> SettingsRoute.handle(exchange, site);
            case "/prefixes" -> PrefixesRoute.handle(exchange, site);
            case "/workbench" -> new WorkbenchRoute(site).handle(exchange);
            case "/explain", "/check" -> InquiryRoute.handle(exchange, site);
            default -> {
                if (isForGraphs(exchange, site.address().route().equals("/"))) {
                    new GraphStoreRoute(site).handle(exchange);
                } else {
                    new SparqlRoute(site).handle(exchange);
                }
            }
        }
    }

    /** Jena's clients send everything to one address. At a store's own, what is not SPARQL is about the whole dataset. */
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
