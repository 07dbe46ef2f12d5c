package dev.thence.benchmarks.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import dev.thence.benchmarks.workload.Generators;
import dev.thence.catalog.SingleStoreCatalog;
import dev.thence.http.Endpoint;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.MapTiles;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.remote.OutboundClient;
import dev.thence.request.StoreSails;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Inquiry;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** The measurements that have no counterpart in the peers. */
final class ThenceSteps {
    private final ThenceSail sail;
    private final Contender store;
    private final Steps steps;

    ThenceSteps(ThenceSail sail, Contender store, Steps steps) {
        this.sail = sail;
        this.store = store;
        this.steps = steps;
    }

    Map<String, List<Double>> run(List<String> words) throws IOException {
        return switch (words.get(0)) {
            case "http" -> overHttp(words.get(1));
            case "inquire" -> inquire();
            case "churn" -> Map.of("100,000 small commits", List.of(Sampling.millis(this::churn)));
            default -> throw new IllegalArgumentException(words.get(0));
        };
    }

    /** Explains, in turn, each inferred type of a few hundred people, courses and organisations; then checks the store. */
    private Map<String, List<Double>> inquire() {
        List<Statement> inferred = new ArrayList<>();
        try (ThenceConnection connection = sail.getConnection();
                CloseableIteration<? extends Statement> types = connection.getStatements(null, RDF.TYPE, null, true)) {
            types.forEachRemaining(type -> {
                if (type.getSubject().stringValue().hashCode() % 500 == 0
                        && !connection.hasStatement(type.getSubject(), RDF.TYPE, type.getObject(), false)) {
                    inferred.add(type);
                }
            });
            Iterator<Statement> next = Iterators.cycle(inferred);
            Function<Consumer<Inquiry>, DoubleSupplier> timed = question -> () -> Sampling.millis(() -> {
                try (Inquiry inquiry = connection.inquire()) {
                    question.accept(inquiry);
                }
            });
            return Map.of(
                    "explain",
                    Sampling.of(
                            timed.apply(inquiry ->
                                    requireNonNull(inquiry.explain(next.next()).orElse(null))),
                            3000),
                    "check",
                    Sampling.of(timed.apply(inquiry -> inquiry.check(Regime.RDFS, Datatypes.all(), finding -> {}))));
        }
    }

    /** Each commit moves an existing student in or out of a course, all over the data. The answers end as they were. */
    private void churn() {
        List<String> students = new ArrayList<>();
        store.query(
                "SELECT ?s { ?s a <" + Generators.UB + "UndergraduateStudent> } LIMIT 50000",
                Regime.SIMPLE,
                students::add);
        students.removeIf(Objects::isNull);
        Collections.shuffle(students, new Random(0));
        IntFunction<List<Statement>> enrolment = i -> List.of(Statements.statement(
                Values.iri(students.get(i % students.size())),
                Values.iri(Generators.UB + "takesCourse"),
                Values.iri("http://example.org/course/" + i / 25),
                null));
        for (int i = 0, behind = 5000; i < 50_000 + behind; i++) {
            if (i < 50_000) {
                store.change(List.of(), enrolment.apply(i));
            }
            if (i >= behind) {
                store.change(enrolment.apply(i - behind), List.of());
            }
        }
    }

    private Map<String, List<Double>> overHttp(String query) throws IOException {
        AccessControl access = new AccessControl("127.0.0.1", false, null, null, List.of(), List.of(), null);
        Limits limits = new Limits(Duration.ZERO, 1 << 20, 1 << 20, 256, 256);
        try (OutboundClient remote = OutboundClient.allowing(List.of(), Duration.ZERO);
                Endpoint endpoint = new Endpoint(
                        new SingleStoreCatalog(new StoreSails(sail.store(), remote), null),
                        Endpoint.listen(access, 0),
                        new ServerSettings(
                                access,
                                limits,
                                remote,
                                sail.getRegime(),
                                true,
                                null,
                                false,
                                MapTiles.NONE,
                                line -> {}))) {
            URL url = URI.create(endpoint.address() + "/sparql?query=" + URLEncoder.encode(query, UTF_8))
                    .toURL();
            DoubleSupplier request = () -> Sampling.millis(() -> {
                try (InputStream in = url.openStream()) {
                    in.transferTo(OutputStream.nullOutputStream());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            Sampling.of(request);
            List<Double> alone = Sampling.of(request);
            AtomicBoolean writing = new AtomicBoolean(true);
            CompletableFuture<?> writer = CompletableFuture.runAsync(() -> {
                while (writing.get()) {
                    List<Statement> triple = steps.enrolments(1, null);
                    store.change(List.of(), triple);
                    store.change(triple, List.of());
                }
            });
            List<Double> beside = Sampling.of(request);
            writing.set(false);
            writer.join();
            return Map.of("q05 over HTTP", alone, "q05 over HTTP, while a writer commits", beside);
        }
    }
}
