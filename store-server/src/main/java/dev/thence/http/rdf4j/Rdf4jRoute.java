package dev.thence.http.rdf4j;

import com.google.common.collect.Iterators;
import dev.thence.http.exchange.Address;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.Refusal;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.Site;
import dev.thence.http.exchange.Upload;
import dev.thence.http.sparql.GraphStoreRoute;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.http.store.PrefixesRoute;
import dev.thence.io.results.SolutionWriter;
import dev.thence.io.write.Format;
import dev.thence.request.Answers;
import dev.thence.request.PrefixEdits;
import dev.thence.sail.ThenceConnection;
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
    private final Site site;
    private final Transactions transactions;

    public Rdf4jRoute(Site site, Transactions transactions) {
        this.site = site;
        this.transactions = transactions;
    }

    public void handle(Exchange exchange) throws IOException {
        String[] parts = site.address().rest().split("/", 3);
        String name = parts.length < 3 ? "" : Address.decode(parts[2]);
        try {
            switch (parts.length < 2 ? "" : parts[1]) {
                case "" -> new SparqlRoute(site).handle(exchange);
                case "statements" -> statements(exchange);
                case "size" ->
                    read(exchange, connection -> exchange.value(connection.size(exchange.parameters.contexts())));
                case "contexts" -> read(exchange, connection -> contexts(exchange, connection));
                case "namespaces" -> namespaces(exchange, name);
                case "rdf-graphs" -> new GraphStoreRoute(site).handle(exchange);
                case "transactions" -> new TransactionRoute(site, transactions).handle(exchange, name);
                default ->
                    throw new Refusal(
                            404,
                            "a repository has /statements, /size, /contexts, /namespaces, /rdf-graphs and /transactions");
            }
        } catch (MalformedQueryException e) {
            // RDF4J's client tells kinds of error apart by such labels.
            throw new Refusal(400, "MALFORMED QUERY: " + e.getMessage());
        }
    }

    private void read(Exchange exchange, IOConsumer<ThenceConnection> work) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        try (Snapshot snapshot = site.commits().read(exchange);
                ThenceConnection connection = site.connect(exchange)) {
            connection.readFrom(snapshot);
            work.accept(connection);
        }
    }

    private void statements(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD", "POST", "PUT", "DELETE");
        if (exchange.isRead()) {
            exchange.watchClient();
            try (Snapshot snapshot = site.commits().read(exchange);
                    ThenceConnection connection = site.connect(exchange)) {
                connection.readFrom(snapshot);
                Format format = exchange.negotiate(Answers.formatsOfStatements(true));
                if (EntityTags.ofDataset(site.store(), snapshot)
                        .needsBody(exchange, List.of(format, connection.getRegime()))) {
                    new Rdf4jStatements(exchange, site, connection).write();
                }
            }
            return;
        }
        if (exchange.method().equals("POST") && SparqlRoute.isSparql(exchange)) {
            new SparqlRoute(site).handle(exchange);
            return;
        }
        site.commits().checkWrite(exchange);
        exchange.restartClock(site.limits().uploadTimeout());
        try (Upload upload = new Upload(site.store());
                ThenceConnection connection = site.connect(exchange)) {
            Rdf4jStatements statements = new Rdf4jStatements(exchange, site, connection);
            if (!exchange.method().equals("DELETE")) {
                statements.receive(upload);
            }
            exchange.watchClient();
            connection.beginExclusive();
            try {
                site.commits().checkConditions(exchange, connection.transaction());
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
            site.commits().uploaded(exchange, connection.lastOutcome(), site.limits());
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
        site.commits().checkWrite(exchange);
        PrefixesRoute.commit(
                exchange,
                site,
                all ? null : name,
                exchange.method().equals("PUT")
                        ? PrefixEdits.set(name, RequestText.of(exchange, site.limits()))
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
