package dev.thence.http;

import dev.thence.access.Right;
import dev.thence.access.User;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.HostedStore;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.Gate;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Need;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.rdf4j.RepositoriesRoute;
import dev.thence.http.store.CommandRoute;
import org.jspecify.annotations.Nullable;

/**
 * What each route needs before it may run. A route with no rule here is refused. Where only the body tells a write from a read,
 * as with SPARQL, the rule is the one for reading, and {@link CommitAccess#checkWrite} puts the write to the same {@link Gate}.
 */
final class AccessRules {
    /** What {@code GET} and {@code HEAD} need, and what the other methods do. */
    record Rule(Need toRead, Need otherwise) {}

    private static final Rule READS = new Rule(Need.READ, Need.READ);
    private static final Rule EDITS = new Rule(Need.READ, Need.WRITE);
    private static final Rule MANAGES = new Rule(Need.READ, Need.MANAGE);
    private static final Rule OVERSEES = new Rule(Need.OVERSEE, Need.OVERSEE);

    private AccessRules() {}

    /** The rule of a route, or null. Those under {@code /$} are named with their first segment. */
    static @Nullable Rule of(String route) {
        return switch (route) {
            case "/store", "/data", "/upload", "/prefixes", "/rules", "/shapes", "/settings", "/queries" -> EDITS;
            case "/",
                    "/sparql",
                    "/query",
                    "/update",
                    "/get",
                    "/shacl",
                    "/explain",
                    "/check",
                    "/changes",
                    "/schema",
                    "/mcp",
                    "/workbench",
                    "/health",
                    "/metrics",
                    "/protocol",
                    "/repositories",
                    "/$/server",
                    "/$/status",
                    "/$/metrics",
                    RequestPath.OTHER -> READS;
            case "/$/datasets", "/$/compact", "/$/backup", "/$/backups" -> MANAGES;
            case "/$/tasks", "/$/queries", "/$/backups-list" -> OVERSEES;
            default -> route.startsWith("/sparql/") || route.startsWith("/query/") ? READS : null;
        };
    }

    /** Throws unless a request may reach its route. */
    static void admit(Exchange exchange, RequestPath address, Catalog catalog, Gate gate) {
        String store = address.store();
        String route = address.route();
        if (route.equals("/$")) {
            String[] parts = (address.rest() + "/").split("/", 3);
            route = "/$/" + parts[1];
            boolean named =
                    route.matches("/\\$/(datasets|compact|backups?)") && parts.length > 2 && !parts[2].isEmpty();
            store = named ? RequestPath.decode(parts[2].substring(0, parts[2].length() - 1)) : null;
        }
        // What sums up all the stores, or stands for the only one, is not for those who may see only some.
        if (store == null && route.matches("(/\\$)?/metrics|/\\$/(compact|backups?|backups-list)")) {
            store = catalog.only().map(HostedStore::name).orElse(User.EVERY_STORE);
        }
        Rule rule = of(route);
        Need need = rule == null
                ? Need.READ
                : address.store() != null && CommandRoute.isAsked(exchange)
                        ? Need.of(CommandRoute.effect(exchange))
                        : store != null && RepositoriesRoute.isAsked(exchange, address)
                                ? Need.MANAGE
                                : exchange.isRead() ? rule.toRead : rule.otherwise;
        User user = gate.identify(exchange);
        if (store != null && (need == Need.READ || need == Need.WRITE) && isHidden(store, user, catalog)) {
            throw Catalog.missing(store);
        }
        gate.require(exchange, need, store);
        if (rule == null) {
            throw new HttpException(404, "there is nothing here. See /$/datasets, /$/tasks and /$/queries");
        }
    }

    /** To a user who may not read it, a store is not there. Someone with no token is asked for one, whatever they name. */
    private static boolean isHidden(String store, User user, Catalog catalog) {
        return !user.may(Right.READ, store)
                && !user.name().equals(User.ANONYMOUS)
                && !store.equals(User.EVERY_STORE)
                && catalog.only().isEmpty();
    }
}
