package dev.thence.http.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.http.exchange.CommitAccess;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.exchange.Upload;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.Format;
import dev.thence.sparql.Answers;
import dev.thence.sparql.data.PseudoGraph;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.Export;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** The Graph Store Protocol. A named graph exists exactly while it holds a triple. */
public final class GraphStoreRoute {
    /**
     * The parameters that a write to the whole dataset may have. The last two are Oxigraph's, and change nothing here.
     */
    private static final Set<String> HARMLESS = Set.of("timeout", "no_transaction", "lenient");

    private enum Scope {
        DATASET,
        UNION,
        GRAPH
    }

    /** For one graph, null is the unnamed one. */
    private record Target(Scope scope, @Nullable IRI graph) {
        @Nullable
        List<@Nullable Value> graphs() {
            return scope == Scope.GRAPH ? Collections.singletonList(graph) : null;
        }

        boolean existsIn(Snapshot snapshot) {
            return graph == null || snapshot.hasGraph(snapshot.dictionary().id(graph));
        }

        EntityTags tags(Store store, Snapshot snapshot) {
            return scope == Scope.GRAPH
                    ? EntityTags.ofGraph(store, snapshot, graph)
                    : EntityTags.ofDataset(store, snapshot);
        }

        void mustExistIn(Snapshot snapshot) {
            if (!existsIn(snapshot)) {
                throw new HttpException(404, "there is no graph <" + graph + ">");
            }
        }
    }

    private final StoreContext storeContext;
    private final Store store;
    private final CommitAccess commits;

    public GraphStoreRoute(StoreContext storeContext) {
        this.storeContext = storeContext;
        this.store = storeContext.store();
        this.commits = storeContext.commits();
    }

    public void handle(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD", "PUT", "POST", "DELETE");
        Target target = target(exchange);
        if (exchange.isRead()) {
            read(exchange, target);
            return;
        }
        commits.checkWrite(exchange);
        if (target.scope == Scope.UNION) {
            throw new HttpException(400, "the union of the graphs can only be read");
        }
        exchange.restartClock(storeContext.limits().uploadTimeout());
        try (Upload upload = new Upload(store)) {
            if (!exchange.method().equals("DELETE")) {
                upload.receive(exchange, storeContext.limits().uploadBytes());
            }
            Optional<String> field = upload.graph();
            if (field.isPresent()) {
                Target named = target(field.get());
                if (named.scope != Scope.GRAPH || (target.scope != Scope.DATASET && !target.equals(named))) {
                    throw new HttpException(
                            400,
                            "the form's field graph must name one graph, and the same as the address if that names one");
                }
                target = named;
            }
            // At Fuseki's addresses such triples go to the unnamed graph.
            boolean minted = target.scope == Scope.DATASET
                    && storeContext.address().route().equals("/store")
                    && exchange.method().equals("POST")
                    && !upload.mayNameGraphs();
            String name = storeContext.root() + "/store/" + UUID.randomUUID();
            exchange.watchClient();
            write(exchange, target, minted ? new Target(Scope.GRAPH, Values.iri(name)) : target, upload);
            if (minted) {
                exchange.setHeader("Location", name);
            }
        }
    }

    private Target target(Exchange exchange) {
        Optional<String> graph = exchange.parameters.one("graph");
        boolean unnamed = exchange.parameters.one("default").isPresent();
        String rest = storeContext.address().rest();
        boolean direct = !rest.isEmpty() && !(storeContext.address().isRdf4j() && rest.equals("/rdf-graphs/service"));
        if (Stream.of(graph.isPresent(), unnamed, direct).filter(given -> given).count() > 1) {
            throw new HttpException(400, "name one graph only: by ?default, by ?graph=IRI or by the path");
        }
        if (direct) {
            String own = storeContext.address().route().equals("/store")
                    ? storeContext.root() + "/store" + rest
                    : storeContext.url();
            return new Target(
                    Scope.GRAPH,
                    ReadOptions.absoluteIri(
                            own + (exchange.request.getHttpURI().getPath().endsWith("/") ? "/" : "")));
        }
        if (graph.isPresent() || unnamed) {
            return target(graph.orElse("default"));
        }
        // A misspelt parameter must not turn a write to one graph into one to the whole dataset.
        if (!exchange.isRead() && !HARMLESS.containsAll(exchange.parameters.names())) {
            throw new HttpException(400, "name the graph by ?default or ?graph=IRI");
        }
        return new Target(Scope.DATASET, null);
    }

    private static Target target(String graph) {
        return switch (graph) {
            case "default", PseudoGraph.JENA_UNNAMED -> new Target(Scope.GRAPH, null);
            case "union", PseudoGraph.JENA_UNION -> new Target(Scope.UNION, null);
            default -> new Target(Scope.GRAPH, ReadOptions.absoluteIri(graph));
        };
    }

    private void read(Exchange exchange, Target target) throws IOException {
        Regime regime = exchange.parameters.regime().orElse(Regime.SIMPLE);
        boolean whole = target.scope == Scope.DATASET;
        exchange.watchClient();
        try (Snapshot snapshot = store.under(regime, commits.read(exchange), exchange.budget)) {
            target.mustExistIn(snapshot);
            Format format = exchange.negotiate(Answers.formatsOfStatements(whole));
            // What is inferred in one graph depends on the others.
            EntityTags tags =
                    regime == Regime.SIMPLE ? target.tags(store, snapshot) : EntityTags.ofDataset(store, snapshot);
            if (!tags.needsBody(
                    exchange, List.of(format, regime, snapshot.summary().namespaces()))) {
                return;
            }
            OutputStream out = exchange.out();
            if (exchange.method().equals("GET")) {
                Export.write(snapshot, target.graphs(), regime, format, whole, out);
            }
        }
    }

    /**
     * @param addressed what the request's conditions are about. It is the target, unless that is a graph with a new
     *     name
     */
    private void write(Exchange exchange, Target addressed, Target target, Upload upload) {
        ReadOptions options = new ReadOptions()
                .encoding(UTF_8.equals(exchange.charset()) ? null : exchange.charset())
                .warnings(exchange::warn)
                .contexts(storeContext.sources(exchange)::context);
        if (Format.TRDF.mediaTypes().contains(exchange.mediaType())) {
            // Fuseki's clients count on it.
            options.keepLabels();
        }
        try (Transaction transaction = store.begin(Isolation.EXCLUSIVE, exchange.budget);
                Snapshot before = transaction.snapshot()) {
            if (exchange.method().equals("DELETE")) {
                target.mustExistIn(before);
            }
            EntityTags.checkWrite(exchange, () -> addressed.tags(store, before));
            if (!exchange.method().equals("POST")) {
                transaction.removeAll(new QuadPattern(null, null, null, target.graphs(), Regime.SIMPLE));
            }
            upload.load(
                    transaction,
                    target.scope == Scope.DATASET ? options : options.onlyGraph(target.graph),
                    target.graph == null ? storeContext.root() + "/store" : target.graph.stringValue());
            commits.uploaded(exchange, transaction.commit(), storeContext.limits());
            exchange.setStatus(target.existsIn(before) ? 204 : 201);
        }
    }
}
