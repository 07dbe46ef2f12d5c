package dev.thence.http.store;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.request.PrefixEdits;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code /prefixes}, with the parameters of Fuseki's service of that name. */
public final class PrefixesRoute {
    private PrefixesRoute() {}

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        exchange.allow("GET", "HEAD", "POST", "PUT", "DELETE");
        if (exchange.isRead()) {
            try (Snapshot snapshot = storeContext.commits().read(exchange)) {
                Map<String, String> prefixes = snapshot.summary().namespaces();
                if (tags(prefixes, exchange.parameters.one("prefix").orElse(null))
                        .needsBody(exchange, "json")) {
                    read(exchange, prefixes);
                }
            }
            return;
        }
        storeContext.commits().checkWrite(exchange);
        if (exchange.mediaType().equals(SparqlRoute.FORM)) {
            exchange.addParameters(RequestText.of(exchange, storeContext.limits()));
        }
        String prefix = exchange.parameters.required("prefix");
        commit(
                exchange,
                storeContext,
                prefix,
                exchange.method().equals("DELETE")
                        ? PrefixEdits.remove(prefix)
                        : PrefixEdits.set(prefix, exchange.parameters.required("uri")));
    }

    /** The prefixes have one tag between them. A request that names one is also about whether that one is there. */
    public static EntityTags tags(Map<String, String> prefixes, @Nullable String name) {
        return new EntityTags(
                EntityTags.ofMap(prefixes).states(),
                name == null ? prefixes.isEmpty() : !prefixes.containsKey(PrefixEdits.bare(name)));
    }

    /** Commits an edit of one prefix or, if the name is null, of all of them. */
    public static void commit(
            Exchange exchange, StoreContext storeContext, @Nullable String name, Consumer<Map<String, String>> edit) {
        storeContext
                .commits()
                .write(exchange, now -> tags(now.namespaces(), name), transaction -> transaction.editNamespaces(edit));
        exchange.setStatus(204);
    }

    public static void writeOne(Exchange exchange, Map<String, String> prefixes, String name) throws IOException {
        String namespace = prefixes.get(PrefixEdits.bare(name));
        if (namespace == null) {
            throw new HttpException(404, "the store has no such prefix");
        }
        exchange.value(namespace);
    }

    private static void read(Exchange exchange, Map<String, String> prefixes) throws IOException {
        if (exchange.parameters.has("prefix")) {
            writeOne(exchange, prefixes, exchange.parameters.required("prefix"));
            return;
        }
        Optional<String> wanted = exchange.parameters.one("uri");
        JsonGenerator json = exchange.json();
        json.writeStartArray();
        for (Map.Entry<String, String> prefix : new TreeMap<>(prefixes).entrySet()) {
            if (wanted.orElse(prefix.getValue()).equals(prefix.getValue())) {
                json.writeStartObject();
                json.writeStringField("prefix", prefix.getKey());
                json.writeStringField("uri", prefix.getValue());
                json.writeEndObject();
            }
        }
        json.writeEndArray();
        json.close();
    }
}
