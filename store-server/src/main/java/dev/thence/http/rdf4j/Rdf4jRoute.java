package dev.thence.http.rdf4j;

import com.google.common.collect.Iterators;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.exchange.Upload;
import dev.thence.http.sparql.GraphStoreRoute;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.http.store.PrefixesRoute;
import dev.thence.io.results.SolutionWriter;
import dev.thence.io.write.Format;
import dev.thence.request.PrefixEdits;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.Answers;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.IOConsumer;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.impl.ListBindingSet;

/** The part of RDF4J's REST protocol that is about one store: {@code /repositories/NAME} and below. */
public final class Rdf4jRoute {
    private final StoreContext storeContext;
    private final Transactions transactions;

    public Rdf4jRoute(StoreContext storeContext, Transactions transactions) {
        this.storeContext = storeContext;
        this.transactions = transactions;
    }

    public void handle(Exchange exchange) throws IOException {
        String[] parts = storeContext.address().rest().split("/", 3);
        String name = parts.length < 3 ? "" : RequestPath.decode(parts[2]);
        try {
            switch (parts.length < 2 ? "" : parts[1]) {
                case "" -> new SparqlRoute(storeContext).handle(exchange);
                case "statements" -> statements(exchange);
                case "size" ->
                    read(exchange, connection -> exchange.value(connection.size(exchange.parameters.contexts())));
                case "contexts" -> read(exchange, connection -> contexts(exchange, connection));
                case "namespaces" -> namespaces(exchange, name);
                case "rdf-graphs" -> new GraphStoreRoute(storeContext).handle(exchange);
                case "transactions" -> new TransactionRoute(storeContext, transactions).handle(exchange, name);
                default ->
                    throw new HttpException(
                            404,
                            "a repository has /statements, /size, /contexts, /namespaces, /rdf-graphs and /transactions");
            }
        } catch (MalformedQueryException e) {
            // RDF4J's client tells kinds of error apart by such labels.
            throw new HttpException(400, "MALFORMED QUERY: " + e.getMessage());
        }
    }

    private void read(Exchange exchange, IOConsumer<ThenceConnection> work) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        try (Snapshot snapshot = storeContext.commits().read(exchange);
                ThenceConnection connection = storeContext.connect(exchange)) {
            connection.readFrom(snapshot);
            work.accept(connection);
        }
    }

    private void statements(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD", "POST", "PUT", "DELETE");
        if (exchange.isRead()) {
            exchange.watchClient();
            try (Snapshot snapshot = storeContext.commits().read(exchange);
                    ThenceConnection connection = storeContext.connect(exchange)) {
                connection.readFrom(snapshot);
                Format format = exchange.negotiate(Answers.formatsOfStatements(true));
                if (EntityTags.ofDataset(storeContext.store(), snapshot)
                        .needsBody(exchange, List.of(format, connection.getRegime()))) {
                    new Rdf4jStatements(exchange, storeContext, connection).write();
                }
            }
            return;
        }
        if (exchange.method().equals("POST") && SparqlRoute.isSparql(exchange)) {
            new SparqlRoute(storeContext).handle(exchange);
            return;
        }
        storeContext.commits().checkWrite(exchange);
        exchange.restartClock(storeContext.limits().uploadTimeout());
        try (Upload upload = new Upload(storeContext.store());
                ThenceConnection connection = storeContext.connect(exchange)) {
            Rdf4jStatements statements = new Rdf4jStatements(exchange, storeContext, connection);
            if (!exchange.method().equals("DELETE")) {
                statements.receive(upload);
            }
            exchange.watchClient();
            connection.beginExclusive();
            try {
                storeContext.commits().checkConditions(exchange, connection.transaction());
                if (!exchange.method().equals("POST")) {
                    statements.removeMatching();
                }
                statements.add(upload);
                connection.commit();
            } finally {
                if (connection.isActive()) {
                    connection.rollback();
                }
            }
            storeContext.commits().uploaded(exchange, connection.lastOutcome(), storeContext.limits());
        }
        exchange.setStatus(204);
    }

    private static void contexts(Exchange exchange, ThenceConnection connection) throws IOException {
        try (CloseableIteration<? extends Resource> graphs = connection.getContextIDs()) {
            writeTable(exchange, List.of("contextID"), Iterators.transform(graphs, graph -> List.<Value>of(graph)));
        }
    }

    private void namespaces(Exchange exchange, String name) throws IOException {
        // The empty prefix is told from all of them by a final slash.
        boolean all = name.isEmpty() && !exchange.request.getHttpURI().getPath().endsWith("/");
        if (exchange.isRead()) {
            read(exchange, connection -> {
                if (!PrefixesRoute.tags(connection.prefixes(), all ? null : name)
                        .needsBody(exchange, exchange.accept())) {
                    return;
                }
                if (all) {
                    writeTable(
                            exchange,
                            List.of("prefix", "namespace"),
                            connection.prefixes().entrySet().stream()
                                    .map(prefix -> List.<Value>of(
                                            Values.literal(prefix.getKey()), Values.literal(prefix.getValue())))
                                    .iterator());
                } else {
                    PrefixesRoute.writeOne(exchange, connection.prefixes(), name);
                }
            });
            return;
        }
        exchange.allow("GET", "HEAD", "PUT", "DELETE");
        storeContext.commits().checkWrite(exchange);
        PrefixesRoute.commit(
                exchange,
                storeContext,
                all ? null : name,
                exchange.method().equals("PUT")
                        ? PrefixEdits.set(name, RequestText.of(exchange, storeContext.limits()))
                        : all ? Map::clear : PrefixEdits.remove(name));
    }

    static void writeTable(Exchange exchange, List<String> columns, Iterator<List<Value>> rows) throws IOException {
        Format format = exchange.negotiate(Answers.formatsOfSolutions());
        SolutionWriter.write(
                columns,
                Iterators.transform(rows, row -> new ListBindingSet(columns, row)),
                format,
                Map.of(),
                exchange.out());
    }
}
