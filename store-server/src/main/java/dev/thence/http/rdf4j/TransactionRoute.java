package dev.thence.http.rdf4j;

import com.google.common.base.Enums;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Parameters;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.exchange.Upload;
import dev.thence.http.sparql.ClientOptions;
import dev.thence.http.sparql.ProtocolDataset;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.request.Updates;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.algebra.UpdateOperation;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.eclipse.rdf4j.common.transaction.IsolationLevel;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.query.Dataset;

/** RDF4J's {@code /transactions}. */
final class TransactionRoute {
    private final StoreContext storeContext;
    private final Transactions transactions;

    TransactionRoute(StoreContext storeContext, Transactions transactions) {
        this.storeContext = storeContext;
        this.transactions = transactions;
    }

    void handle(Exchange exchange, String id) throws IOException {
        EntityTags.checkWrite(exchange, () -> EntityTags.UNTAGGED);
        exchange.rawBody().onProgress(() -> transactions.keepAlive(id));
        if (exchange.mediaType().equals(SparqlRoute.FORM)) {
            exchange.addParameters(RequestText.of(exchange, storeContext.limits()));
        }
        if (id.isEmpty()) {
            exchange.allow("POST");
            exchange.setHeader(
                    "Location",
                    storeContext.url() + "/"
                            + transactions.begin(exchange, storeContext, isolation(exchange.parameters)).id);
            exchange.setStatus(201);
            return;
        }
        exchange.allow("PUT", "POST", "DELETE");
        String action = exchange.method().equals("DELETE")
                ? "ROLLBACK"
                : exchange.parameters.required("action").toUpperCase(Locale.ROOT);
        if (action.equals("ROLLBACK") && !transactions.has(id)) {
            // One that has expired, or whose commit has failed, is rolled back already.
            exchange.setStatus(204);
            return;
        }
        Transactions.Open transaction = transactions.acquire(exchange, storeContext, id);
        try {
            if (action.matches("ADD|DELETE")) {
                exchange.restartClock(storeContext.limits().uploadTimeout());
            }
            transaction.connection.setBudget(exchange.budget);
            transaction.connection.setRegime(storeContext.regime(exchange));
            act(exchange, transaction, action);
        } finally {
            transaction.release();
        }
    }

    private static IsolationLevel isolation(Parameters given) {
        String name = given.names().stream()
                .filter(parameter -> parameter.endsWith("IsolationLevel") || parameter.equals("isolation-level"))
                .findFirst()
                .flatMap(given::one)
                .orElse("SNAPSHOT_READ")
                .replaceFirst(".*#", "");
        return Enums.getIfPresent(IsolationLevels.class, name)
                .toJavaUtil()
                .orElseThrow(() ->
                        new HttpException(400, "the isolation level is one of " + List.of(IsolationLevels.values())));
    }

    private void act(Exchange exchange, Transactions.Open transaction, String action) throws IOException {
        ThenceConnection connection = transaction.connection;
        if (transaction.failed && !action.equals("ROLLBACK")) {
            throw new HttpException(409, "a write in this transaction has failed, so it can only be rolled back");
        }
        switch (action) {
            case "GET" -> new Rdf4jStatements(exchange, storeContext, connection).write();
            case "SIZE" -> exchange.value(connection.size(exchange.parameters.contexts()));
            case "QUERY" -> new SparqlRoute(storeContext).answer(exchange, connection, text(exchange, "query"));
            case "ADD", "DELETE" -> upload(exchange, transaction, action.equals("ADD"));
            case "UPDATE" -> {
                storeContext.commits().checkWrite(exchange);
                List<UpdateOperation> operations =
                        new SparqlRoute(storeContext).parseUpdate(exchange, connection, text(exchange, "update"));
                Dataset using = ProtocolDataset.ofUpdate(exchange.parameters);
                write(
                        exchange,
                        transaction,
                        () -> new Updates(connection, storeContext.sources(exchange), exchange.budget)
                                .apply(
                                        operations,
                                        using,
                                        new ClientOptions(exchange.parameters, storeContext).bindings(operations)));
            }
            // To prepare in earnest would keep other writers waiting on this client.
            case "PING", "PREPARE" ->
                exchange.value(storeContext.limits().idle().toMillis());
            case "COMMIT" -> commit(exchange, transaction);
            case "ROLLBACK" -> {
                transaction.end();
                exchange.setStatus(204);
            }
            default ->
                throw new HttpException(
                        400,
                        "the action is one of ADD, DELETE, GET, SIZE, QUERY, UPDATE, PING, PREPARE, COMMIT and ROLLBACK");
        }
    }

    private String text(Exchange exchange, String parameter) throws IOException {
        String body =
                exchange.mediaType().equals(SparqlRoute.FORM) ? "" : RequestText.of(exchange, storeContext.limits());
        exchange.watchClient();
        return body.isEmpty() ? exchange.parameters.required(parameter) : body;
    }

    private void upload(Exchange exchange, Transactions.Open transaction, boolean add) throws IOException {
        storeContext.commits().checkWrite(exchange);
        Rdf4jStatements statements = new Rdf4jStatements(exchange, storeContext, transaction.connection);
        try (Upload upload = new Upload(storeContext.store())) {
            statements.receive(upload);
            exchange.watchClient();
            write(exchange, transaction, add ? () -> statements.add(upload) : () -> statements.remove(upload));
        }
    }

    private static void write(Exchange exchange, Transactions.Open transaction, Runnable work) {
        transaction.writes = true;
        transaction.failed = true;
        work.run();
        transaction.failed = false;
        exchange.setStatus(204);
    }

    private void commit(Exchange exchange, Transactions.Open transaction) {
        if (transaction.writes) {
            storeContext.commits().checkWrite(exchange);
        }
        transaction.end();
        transaction.connection.commit();
        if (transaction.writes) {
            storeContext.commits().wrote(exchange, transaction.connection.lastOutcome());
        }
    }
}
