package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.load.ReadOptions;
import dev.thence.request.Export;
import dev.thence.request.Format;
import dev.thence.request.Remote;
import dev.thence.store.Isolation;
import dev.thence.store.QuadPattern;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** The Graph Store Protocol. A named graph exists exactly while it holds a triple. */
final class GraphStoreRoute {
    /** The whole dataset, or one graph, where null is the unnamed one. */
    private record Target(boolean whole, @Nullable IRI graph) {
        @Nullable
        List<@Nullable Value> graphs() {
            return whole ? null : Collections.singletonList(graph);
        }

        boolean existsIn(Snapshot snapshot) {
            return graph == null || snapshot.hasGraph(snapshot.dictionary().id(graph));
        }

        void mustExistIn(Snapshot snapshot) {
            if (!existsIn(snapshot)) {
                throw new Refusal(404, "there is no graph <" + graph + ">");
            }
        }
    }

    private final Store store;
    private final Commits commits;
    private final Limits limits;
    private final Remote remote;

    GraphStoreRoute(Store store, Commits commits, Limits limits, Remote remote) {
        this.store = store;
        this.commits = commits;
        this.limits = limits;
        this.remote = remote;
    }

    void handle(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD", "PUT", "POST", "DELETE");
        Target target = target(exchange);
        if (exchange.isRead()) {
            read(exchange, target);
            return;
        }
        commits.checkWrite(exchange);
        try (Upload upload = new Upload(store)) {
            if (!exchange.method().equals("DELETE")) {
                upload.receive(exchange, limits.uploadBytes());
            }
            if (target.whole && exchange.method().equals("POST") && !upload.mayNameGraphs()) {
                target = new Target(false, Values.iri(exchange.origin() + "/store/" + UUID.randomUUID()));
            }
            write(exchange, target, upload);
        }
    }

    private static Target target(Exchange exchange) {
        Optional<String> graph = exchange.parameter("graph");
        boolean unnamed = exchange.parameter("default").isPresent();
        boolean direct = !exchange.path().equals("/store");
        if (Stream.of(graph.isPresent(), unnamed, direct).filter(given -> given).count() > 1) {
            throw new Refusal(400, "name one graph only: by ?default, by ?graph=IRI or by the path");
        }
        // A misspelt parameter must not turn a write to one graph into one to the whole dataset.
        if (graph.isEmpty()
                && !unnamed
                && !direct
                && !exchange.isRead()
                && exchange.request.getHttpURI().getQuery() != null) {
            throw new Refusal(400, "name the graph by ?default or ?graph=IRI");
        }
        IRI name = direct
                ? ReadOptions.absoluteIri(
                        exchange.origin() + exchange.request.getHttpURI().getPath())
                : graph.map(ReadOptions::absoluteIri).orElse(null);
        return new Target(name == null && !unnamed, name);
    }

    private void read(Exchange exchange, Target target) throws IOException {
        try (Snapshot snapshot = commits.read(exchange)) {
            target.mustExistIn(snapshot);
            Format format = exchange.negotiate(
                    target.whole
                            ? Stream.concat(Format.OF_QUADS.stream(), Format.OF_TRIPLES.stream())
                                    .distinct()
                                    .toList()
                            : Format.OF_TRIPLES);
            Regime regime = exchange.regime().orElse(Regime.SIMPLE);
            if (exchange.method().equals("GET")) {
                Export.write(snapshot, target.graphs(), regime, format, target.whole, exchange.out());
            }
        }
    }

    private void write(Exchange exchange, Target target, Upload upload) {
        ReadOptions options = new ReadOptions()
                .encoding(UTF_8.equals(exchange.charset()) ? null : exchange.charset())
                .contexts(url -> remote.context(url, exchange.budget));
        try (Transaction transaction = store.begin(Isolation.EXCLUSIVE);
                Snapshot before = transaction.snapshot()) {
            if (exchange.method().equals("DELETE")) {
                target.mustExistIn(before);
            }
            if (!exchange.method().equals("POST")) {
                transaction.removeAll(new QuadPattern(null, null, null, target.graphs(), Regime.SIMPLE));
            }
            upload.load(
                    transaction,
                    target.whole ? options : options.onlyGraph(target.graph),
                    target.graph == null ? exchange.origin() + "/store" : target.graph.stringValue());
            Transaction.Outcome outcome = transaction.commit();
            exchange.restartClock();
            commits.wrote(exchange, outcome);
            exchange.setStatus(target.existsIn(before) ? 204 : 201);
            if (target.graph != null
                    && exchange.path().equals("/store")
                    && exchange.parameter("graph").isEmpty()) {
                exchange.setHeader("Location", target.graph.stringValue());
            }
        }
    }
}
