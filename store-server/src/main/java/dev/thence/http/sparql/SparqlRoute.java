package dev.thence.http.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Streams;
import dev.thence.Regime;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.exchange.Upload;
import dev.thence.io.csv.CsvTable;
import dev.thence.io.parse.Input;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.request.Updates;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.Answers;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.UpdateOperation;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.parse.UpdateParser;
import dev.thence.sparql.translate.QueryCarrier;
import dev.thence.sparql.update.Updater;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.vocabulary.SD;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.explanation.Explanation;
import org.jspecify.annotations.Nullable;

/** The SPARQL 1.1 Protocol, with the parameters that Fuseki, Oxigraph and RDF4J add to it. */
public final class SparqlRoute {
    public static final String FORM = "application/x-www-form-urlencoded";
    /** A query with a body, which unlike a {@code POST} promises to change nothing. */
    public static final String QUERY_METHOD = "QUERY";

    private static final String QUERY = "application/sparql-query";
    private static final String UPDATE = "application/sparql-update";

    private final StoreContext storeContext;

    /** The rows that the request has come with, if any. */
    private @Nullable CsvTable rows;

    public SparqlRoute(StoreContext storeContext) {
        this.storeContext = storeContext;
    }

    public static boolean isSparql(Exchange exchange) {
        return List.of(FORM, QUERY, UPDATE).contains(exchange.mediaType());
    }

    public void handle(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD", "POST", QUERY_METHOD);
        List<String> queries = new ArrayList<>();
        List<String> updates = new ArrayList<>();
        try {
            if (!exchange.isRead()) {
                readBody(exchange, queries, updates);
            }
            handle(exchange, queries, updates);
        } finally {
            Optional.ofNullable(rows).ifPresent(CsvTable::close);
        }
    }

    private void handle(Exchange exchange, List<String> queries, List<String> updates) throws IOException {
        queries.addAll(exchange.parameters.all("query"));
        updates.addAll(exchange.parameters.all("update"));
        Regime regime = regime(exchange);
        if (exchange.isRead() && queries.isEmpty() && updates.isEmpty()) {
            StatementWriter.write(
                    ServiceDescription.of(storeContext, regime).iterator(),
                    exchange.negotiate(Answers.formatsOfStatements(false)),
                    Map.of("sd", SD.NAMESPACE),
                    exchange.out());
            return;
        }
        if (queries.size() + updates.size() != 1) {
            throw new HttpException(400, "a request has exactly one query or one update");
        }
        if (!exchange.method().equals("POST") && queries.isEmpty()) {
            throw new HttpException(400, "an update must be sent with POST");
        }
        if (queries.isEmpty()) {
            storeContext.commits().checkWrite(exchange);
        }
        exchange.watchClient();
        boolean union = storeContext.settings().union() || ProtocolDataset.asksForUnion(exchange.parameters);
        try (Snapshot snapshot =
                        queries.isEmpty() ? null : storeContext.commits().read(exchange);
                ThenceConnection connection = storeContext.hosted().sails().connect(regime, union, exchange.budget)) {
            if (snapshot == null) {
                update(exchange, connection, updates.get(0));
            } else {
                connection.readFrom(snapshot);
                answer(exchange, connection, queries.get(0));
            }
        }
    }

    private Regime regime(Exchange exchange) {
        String[] parts = storeContext.address().route().split("/", -1);
        Regime addressed = parts.length > 2 ? Regime.parse(parts[2]) : null;
        Optional<Regime> asked = exchange.parameters.regime();
        if (addressed != null && asked.orElse(addressed) != addressed && exchange.parameters.has("regime")) {
            throw new HttpException(400, "the address and the regime parameter disagree");
        }
        return asked.orElse(addressed == null ? storeContext.usualRegime() : addressed);
    }

    private void update(Exchange exchange, ThenceConnection connection, String text) {
        List<UpdateOperation> operations = parseUpdate(exchange, connection, text);
        Dataset using = ProtocolDataset.ofUpdate(exchange.parameters);
        // RDF4J lets the update's own clauses win.
        if (using != null
                && !storeContext.address().isRdf4j()
                && operations.stream().anyMatch(operation -> Updater.datasetOf(operation) != null)) {
            throw new HttpException(
                    400, "an update with USING or WITH cannot also have using-graph-uri or using-named-graph-uri");
        }
        storeContext
                .commits()
                .wrote(
                        exchange,
                        new Updates(connection, storeContext.sources(exchange), exchange.budget)
                                .run(
                                        operations,
                                        using,
                                        new ClientOptions(exchange.parameters, storeContext).bindings(operations),
                                        transaction -> storeContext.commits().checkConditions(exchange, transaction)));
        exchange.setStatus(204);
    }

    public List<UpdateOperation> parseUpdate(Exchange exchange, ThenceConnection connection, String text) {
        ClientOptions options = admit(exchange, text);
        if (options.explanation().isPresent()) {
            throw new HttpException(400, "explain is for queries. The update was not run");
        }
        if (options.wantsPlan()) {
            exchange.warn("the parameter plan is passed over: it is for queries");
        }
        return UpdateParser.parse(text, options.base(), Prefixes.usable(connection.prefixes()), exchange.meter(), rows);
    }

    private ClientOptions admit(Exchange exchange, String text) {
        ClientOptions options = new ClientOptions(exchange.parameters, storeContext);
        options.checkLanguage();
        RequestText.admit(exchange, text, storeContext.limits());
        return options;
    }

    public void answer(Exchange exchange, ThenceConnection connection, String text) throws IOException {
        answer(exchange, connection, text, null);
    }

    /** With null for the bindings, they are those of RDF4J's parameters. */
    void answer(Exchange exchange, ThenceConnection connection, String text, @Nullable BindingSet given)
            throws IOException {
        ClientOptions options = admit(exchange, text);
        Query query =
                QueryParser.parse(text, options.base(), Prefixes.usable(connection.prefixes()), exchange.meter(), rows);
        Dataset dataset = ProtocolDataset.ofQuery(exchange.parameters);
        BindingSet bindings = given != null ? given : options.bindings(List.of());
        Optional<Explanation.Level> level = options.explanation();
        if (level.isPresent()) {
            explain(exchange, connection.explain(level.get(), new QueryCarrier(query), dataset, bindings, true, 0));
            return;
        }
        if (options.wantsPlan()) {
            exchange.text(200, connection.plan(new QueryCarrier(query), dataset, bindings));
            return;
        }
        Format format = exchange.negotiate(Answers.formats(query));
        try (CloseableIteration<? extends BindingSet> solutions =
                connection.evaluate(new QueryCarrier(query), dataset, bindings, true)) {
            Answers.write(
                    query,
                    storeContext.address().isRdf4j() ? page(solutions, exchange) : solutions,
                    connection.prefixes(),
                    format,
                    exchange.out());
        }
    }

    /** Applies RDF4J's {@code distinct}, {@code offset} and {@code limit}. */
    private static Iterator<? extends BindingSet> page(Iterator<? extends BindingSet> solutions, Exchange exchange) {
        Stream<? extends BindingSet> rows = Streams.stream(solutions);
        if (exchange.parameters.one("distinct").orElse("").equalsIgnoreCase("true")) {
            Set<BindingSet> seen = new HashSet<>();
            rows = rows.filter(row -> {
                boolean first = seen.add(row);
                exchange.meter().hold(first ? 128L * (row.size() + 1) : 0);
                return first;
            });
        }
        long limit = exchange.parameters.number("limit").orElse(0L);
        return rows.skip(exchange.parameters.number("offset").orElse(0L))
                .limit(limit == 0 ? Long.MAX_VALUE : limit)
                .iterator();
    }

    private static void explain(Exchange exchange, Explanation plan) throws IOException {
        boolean json = exchange.accept().toLowerCase(Locale.ROOT).contains("json");
        exchange.setType(json ? "application/json" : "text/plain");
        exchange.out().write((json ? plan.toJson() : plan.toString()).getBytes(UTF_8));
    }

    private void readBody(Exchange exchange, List<String> queries, List<String> updates) throws IOException {
        switch (exchange.mediaType()) {
            case FORM -> exchange.addParameters(RequestText.of(exchange, storeContext.limits()));
            case QUERY -> queries.add(RequestText.of(exchange, storeContext.limits()));
            case UPDATE -> {
                storeContext.commits().checkWrite(exchange);
                updates.add(RequestText.of(exchange, storeContext.limits()));
            }
            case "multipart/form-data" -> readForm(exchange, queries, updates);
            default ->
                throw new HttpException(
                        415,
                        "the Content-Type must be " + QUERY + ", " + UPDATE + " or " + FORM
                                + ", or multipart/form-data with rows");
        }
    }

    /** A form has the text in a part named "query" or "update", and a table in one named "rows". */
    private void readForm(Exchange exchange, List<String> queries, List<String> updates) throws IOException {
        Limits limits = storeContext.limits();
        exchange.restartClock(limits.uploadTimeout());
        try (Upload form = new Upload(storeContext.store())) {
            form.receive(exchange, limits.uploadBytes());
            exchange.restartClock(limits.timeout());
            form.text("query", limits.requestBytes()).ifPresent(queries::add);
            form.text("update", limits.requestBytes()).ifPresent(updates::add);
            Input table = form.field("rows")
                    .orElseThrow(() ->
                            new HttpException(400, "a multipart body here must have a table, in a part named rows"));
            String encoding = exchange.parameters.one("encoding").orElse(null);
            if (encoding != null && !(encoding.matches("\\w[\\w.:+-]*") && Charset.isSupported(encoding))) {
                throw new HttpException(400, "unknown encoding " + encoding);
            }
            rows = new CsvTable(
                    table,
                    encoding == null ? null : Charset.forName(encoding),
                    storeContext.store().newTemporary(),
                    exchange.budget);
        }
    }
}
