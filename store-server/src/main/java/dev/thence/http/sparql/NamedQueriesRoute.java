package dev.thence.http.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.sail.NamedQueries;
import dev.thence.sail.NamedQuery;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;

/** {@code /queries}: lists the store's named queries, and runs, sets or removes one. */
public final class NamedQueriesRoute {
    private static final String SPARQL = "application/sparql-query";

    private final Exchange exchange;
    private final StoreContext storeContext;
    private final String name;

    public NamedQueriesRoute(Exchange exchange, StoreContext storeContext) {
        this.exchange = exchange;
        this.storeContext = storeContext;
        this.name = RequestPath.decode(storeContext.address().rest().replaceFirst("^/", ""));
    }

    public void handle() throws IOException {
        exchange.allow(name.isEmpty() ? new String[] {"GET", "HEAD"} : new String[] {"GET", "HEAD", "PUT", "DELETE"});
        if (exchange.isRead()) {
            read();
            return;
        }
        storeContext.commits().checkWrite(exchange);
        String text = exchange.method().equals("PUT") ? RequestText.of(exchange, storeContext.limits()) : null;
        if (text != null) {
            RequestText.admit(exchange, text, storeContext.limits());
        }
        storeContext.commits().write(exchange, this::tags, transaction -> {
            boolean existed = NamedQueries.edit(transaction, name, text);
            if (!existed && text == null) {
                throw missing();
            }
            exchange.setStatus(existed ? 204 : 201);
        });
    }

    private EntityTags tags(CommitMetadata summary) {
        NamedQuery query = NamedQueries.decode(Setting.QUERIES.in(summary)).get(name);
        return query == null ? EntityTags.ABSENT : EntityTags.ofText(query.text());
    }

    private HttpException missing() {
        return new HttpException(404, String.valueOf(NamedQueries.missing(name).getMessage()));
    }

    private void read() throws IOException {
        exchange.watchClient();
        try (Snapshot snapshot = storeContext.commits().read(exchange)) {
            Map<String, NamedQuery> queries = NamedQueries.decode(Setting.QUERIES.in(snapshot.summary()));
            NamedQuery query = queries.get(name);
            if (name.isEmpty()) {
                exchange.setType("application/json");
                exchange.out().write(NamedQueries.encode(queries).getBytes(UTF_8));
            } else if (query == null) {
                throw missing();
            } else if (exchange.accept().equals(SPARQL)) {
                if (tags(snapshot.summary()).needsBody(exchange, "text")) {
                    exchange.setType(SPARQL);
                    exchange.out().write(query.text().getBytes(UTF_8));
                }
            } else {
                run(query, snapshot);
            }
        }
    }

    private void run(NamedQuery query, Snapshot snapshot) throws IOException {
        Map<String, String> prefixes = snapshot.summary().namespaces();
        Map<String, Value> arguments = new HashMap<>();
        for (String parameter : exchange.parameters.names()) {
            if (parameter.startsWith("$")) {
                arguments.put(
                        parameter.substring(1),
                        QueryParser.term(exchange.parameters.required(parameter), Prefixes.usable(prefixes)));
            }
        }
        try (ThenceConnection connection = storeContext.connect(exchange)) {
            connection.readFrom(snapshot);
            new SparqlRoute(storeContext).answer(exchange, connection, query.text(), query.bind(arguments, prefixes));
        }
    }
}
