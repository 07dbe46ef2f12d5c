package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.load.ReadOptions;
import dev.thence.query.Sparql;
import dev.thence.request.Answers;
import dev.thence.request.Format;
import dev.thence.request.Remote;
import dev.thence.request.StatementWriter;
import dev.thence.request.Updates;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Snapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.vocabulary.SD;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;

/** The SPARQL 1.1 Protocol. */
final class SparqlRoute {
    private final ThenceSail sail;
    private final Commits commits;
    private final Limits limits;
    private final Remote remote;

    SparqlRoute(ThenceSail sail, Commits commits, Limits limits, Remote remote) {
        this.sail = sail;
        this.commits = commits;
        this.limits = limits;
        this.remote = remote;
    }

    /** The regime is the one that the address names, if it names one. */
    void handle(Exchange exchange, @Nullable Regime addressed) throws IOException {
        exchange.allow("GET", "HEAD", "POST");
        List<String> queries = new ArrayList<>();
        List<String> updates = new ArrayList<>();
        if (!exchange.isRead()) {
            readBody(exchange, queries, updates);
        }
        queries.addAll(exchange.parameters("query"));
        updates.addAll(exchange.parameters("update"));
        if (addressed != null
                && exchange.regime().orElse(addressed) != addressed
                && exchange.parameter("regime").isPresent()) {
            throw new Refusal(400, "the address and the regime parameter disagree");
        }
        Regime regime = exchange.regime().orElse(addressed == null ? sail.getRegime() : addressed);
        if (exchange.isRead() && queries.isEmpty() && updates.isEmpty()) {
            Format format = exchange.negotiate(Format.OF_TRIPLES);
            StatementWriter.write(
                    ServiceDescription.of(exchange.origin(), sail, commits.isReadOnly())
                            .iterator(),
                    format,
                    Map.of("sd", SD.NAMESPACE),
                    exchange.out());
            return;
        }
        if (queries.size() + updates.size() != 1) {
            throw new Refusal(400, "a request has exactly one query or one update");
        }
        if (exchange.isRead() && queries.isEmpty()) {
            throw new Refusal(400, "an update must be sent with POST");
        }
        if (queries.isEmpty()) {
            commits.checkWrite(exchange);
        }
        String text = queries.isEmpty() ? updates.get(0) : queries.get(0);
        if (text.length() > limits.requestBytes()) {
            throw new Refusal(
                    413,
                    "the query is longer than the limit of " + limits.requestBytes()
                            + " bytes, which --max-request-size sets");
        }
        if (Sparql.nestsDeeperThan(text, limits.depth())) {
            throw new Refusal(
                    400, "brackets nest deeper than the limit of " + limits.depth() + ", which --max-depth sets");
        }
        exchange.watchClient();
        try (Snapshot snapshot = queries.isEmpty() ? null : commits.read(exchange);
                ThenceConnection connection = sail.getConnection()) {
            connection.setRegime(regime);
            connection.setBudget(exchange.budget);
            String base = exchange.origin() + exchange.path();
            if (snapshot == null) {
                commits.wrote(
                        exchange,
                        new Updates(sail, connection, remote, exchange.budget, limits.uploadBytes())
                                .run(
                                        Sparql.update(text, base, Map.of()),
                                        dataset(exchange, "using-graph-uri", "using-named-graph-uri")));
                exchange.setStatus(204);
            } else {
                connection.readFrom(snapshot);
                ParsedQuery query = Sparql.query(text, base, Map.of());
                Answers.write(
                        connection,
                        query,
                        dataset(exchange, "default-graph-uri", "named-graph-uri"),
                        exchange.negotiate(Answers.formats(query)),
                        exchange.out());
            }
        }
    }

    private void readBody(Exchange exchange, List<String> queries, List<String> updates) throws IOException {
        switch (Exchange.mediaType(exchange.header("Content-Type"))) {
            case "application/x-www-form-urlencoded" -> exchange.addParameters(text(exchange));
            case "application/sparql-query" -> queries.add(text(exchange));
            case "application/sparql-update" -> {
                commits.checkWrite(exchange);
                updates.add(text(exchange));
            }
            default ->
                throw new Refusal(
                        415,
                        "the Content-Type must be application/sparql-query, application/sparql-update or application/x-www-form-urlencoded");
        }
    }

    private String text(Exchange exchange) throws IOException {
        if (exchange.charset() != null && !UTF_8.equals(exchange.charset())) {
            throw new Refusal(415, "SPARQL must be sent as UTF-8");
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        exchange.copyBody(body, Math.min(limits.requestBytes(), 1 << 30), "--max-request-size");
        try {
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(body.toByteArray()))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new Refusal(400, "SPARQL must be sent as UTF-8");
        }
    }

    private static @Nullable Dataset dataset(Exchange exchange, String defaults, String named) {
        SimpleDataset dataset = new SimpleDataset();
        // Query forms in web pages send the fields that were left empty too.
        exchange.parameters(defaults).stream()
                .filter(iri -> !iri.isEmpty())
                .map(ReadOptions::absoluteIri)
                .forEach(dataset::addDefaultGraph);
        exchange.parameters(named).stream()
                .filter(iri -> !iri.isEmpty())
                .map(ReadOptions::absoluteIri)
                .forEach(dataset::addNamedGraph);
        return dataset.getDefaultGraphs().isEmpty() && dataset.getNamedGraphs().isEmpty() ? null : dataset;
    }
}
