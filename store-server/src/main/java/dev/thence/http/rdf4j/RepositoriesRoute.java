package dev.thence.http.rdf4j;

import dev.thence.catalog.Catalog;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Need;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.http.store.SettingsRoute;
import java.io.IOException;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;

/**
 * The part of RDF4J's REST protocol that is about the server: its version, and listing, creating and deleting stores.
 */
public final class RepositoriesRoute {
    private static final String VERSION = "12";
    private static final List<String> COLUMNS = List.of("uri", "id", "title", "readable", "writable");

    private RepositoriesRoute() {}

    public static boolean isAsked(Exchange exchange, RequestPath address) {
        return address.route().equals("/protocol")
                || (address.isRdf4j()
                        && (address.store() == null
                                || (address.rest().isEmpty()
                                        && exchange.method().matches("PUT|DELETE"))));
    }

    public static void handle(Exchange exchange, RequestPath address, Catalog catalog, ServerSettings settings)
            throws IOException {
        AccessControl access = settings.access();
        String store = address.store();
        if (store != null) {

            change(exchange, store, catalog, settings);
            return;
        }
        exchange.allow("GET", "HEAD");
        if (address.route().equals("/protocol")) {
            exchange.value(VERSION);
            return;
        }
        Rdf4jRoute.writeTable(
                exchange,
                COLUMNS,
                access.gate().readable(exchange, catalog).stream()
                        .map(name -> List.<Value>of(
                                Values.iri(access.base(exchange) + "/repositories" + RequestPath.segment(name)),
                                Values.literal(name),
                                Values.literal(name),
                                Values.literal(true),
                                Values.literal(
                                        access.gate().hasUsers()
                                                ? access.gate().allows(exchange, Need.WRITE, name)
                                                : !access.isReadOnly())))
                        .iterator());
    }

    private static void change(Exchange exchange, String store, Catalog catalog, ServerSettings settings)
            throws IOException {
        EntityTags.checkWrite(exchange, () -> catalog.has(store) ? EntityTags.UNTAGGED : EntityTags.ABSENT);
        if (exchange.method().equals("PUT")) {
            if (catalog.has(store)) {
                throw new HttpException(409, "REPOSITORY EXISTS: the name is taken");
            }
            SettingsRoute.create(
                    exchange, catalog, store, RepositoryConfig.read(exchange, settings.limits()), settings);
        } else if (exchange.parameters.names().isEmpty()) {
            catalog.delete(store);
        } else {
            throw new HttpException(400, "deleting a store takes no parameters. To delete triples, use /statements");
        }
        exchange.setStatus(204);
    }
}
