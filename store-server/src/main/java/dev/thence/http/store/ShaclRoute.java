package dev.thence.http.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import dev.thence.Regime;
import dev.thence.http.exchange.CommitAccess;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.StoreContext;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.job.ShapesJob;
import dev.thence.job.ValidateJob;
import dev.thence.report.ShaclReport;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.keep.OwnShapes;
import dev.thence.shacl.keep.RefusedCommitException;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.parse.ShapesSource;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /shacl}, which gives validation reports, and {@code /shapes}, which is the store's own shapes. */
public final class ShaclRoute {
    /** About what a byte of Turtle takes in the heap, once it has been read as shapes. */
    private static final int HEAP_PER_BYTE = 12;

    private static final List<Format> REFUSAL_FORMATS = Stream.concat(
                    Stream.of(Format.TABLE), ShaclReport.FORMATS.stream())
            .distinct()
            .toList();

    private final Exchange exchange;
    private final StoreContext storeContext;
    private final CommitAccess commits;

    public ShaclRoute(Exchange exchange, StoreContext storeContext) {
        this.exchange = exchange;
        this.storeContext = storeContext;
        this.commits = storeContext.commits();
    }

    /** Data that does not conform is an answer like any other, and has the status 200. */
    public void report() throws IOException {
        exchange.allow("GET", "HEAD", "POST");
        Shapes given = exchange.isRead() ? null : body();
        exchange.watchClient();
        ValidateJob job = new ValidateJob(
                null,
                regime(),
                graph(),
                exchange.parameters.one("target").orElse(""),
                exchange.negotiate(ShaclReport.FORMATS),
                isSet("explain"));
        try (Snapshot snapshot = commits.read(exchange);
                Inquiry inquiry = new Inquiry(storeContext.store(), snapshot.retain(), exchange.budget)) {
            Shapes shapes = given != null ? given : inquiry.shapes().orElseThrow(ShaclRoute::noShapes);
            Optional<String> missing = graph().isEmpty()
                    ? Optional.empty()
                    : ShapesJob.missingGraph(ShapesJob.scoped(shapes, null, graph()), snapshot);
            if (missing.isPresent()) {
                throw new HttpException(404, missing.get());
            }
            job.write(inquiry, given, false, exchange.out(), exchange::warn);
        }
    }

    private static HttpException noShapes() {
        return new HttpException(
                404, "the store has no shapes of its own. PUT some to /shapes, or POST shapes to /shacl");
    }

    public void shapes() throws IOException {
        exchange.allow("GET", "HEAD", "PUT", "DELETE");
        if (exchange.isRead()) {
            readShapes();
            return;
        }
        commits.checkWrite(exchange);
        exchange.restartClock(storeContext.limits().uploadTimeout());
        Shapes shapes = !exchange.method().equals("PUT")
                ? null
                : ShapesJob.scoped(
                        isSet("rdf4j") ? Shapes.inRdf4jShapeGraph() : body().enforced(isSet("enforce")),
                        regime(),
                        graph());
        exchange.watchClient();
        commits.write(exchange, ShaclRoute::tags, transaction -> OwnShapes.set(transaction, shapes));
        if (shapes != null) {
            OwnShapes.advice(shapes).forEach(exchange::warn);
            EntityTags.ofText(shapes.stored()).send(exchange, Format.TURTLE);
        }
        exchange.setStatus(204);
    }

    private static EntityTags tags(CommitMetadata summary) {
        return EntityTags.ofText(Setting.SHAPES.in(summary));
    }

    private void readShapes() throws IOException {
        try (Snapshot snapshot = commits.read(exchange)) {
            Shapes shapes = OwnShapes.of(snapshot).orElseGet(() -> Shapes.parse(""));
            Format format = exchange.negotiate(Format.OF_TRIPLES);

            // The shapes of RDF4J's graph change while the stored text does not.
            if (!shapes.isInRdf4jShapeGraph() && !tags(snapshot.summary()).needsBody(exchange, format)) {
                return;
            }
            ShapesGraph graph = shapes.source().graph;
            if (format == Format.TURTLE) {
                exchange.out().write(shapes.turtle().getBytes(UTF_8));
            } else {
                StatementWriter.write(graph.triples().iterator(), format, graph.prefixes(), exchange.out());
            }
        }
    }

    private @Nullable Regime regime() {
        return exchange.parameters.regime().orElse(null);
    }

    private String graph() {
        return exchange.parameters.one("graph").orElse("");
    }

    private boolean isSet(String name) {
        String value = exchange.parameters.one(name).orElse("false");
        if (!value.matches("|true|false")) {
            throw new HttpException(400, name + " is true or false");
        }
        return !value.equals("false");
    }

    private Shapes body() throws IOException {
        byte[] bytes;
        try (InputStream in =
                exchange.body(Math.min(storeContext.limits().requestBytes(), 1 << 30), "--max-request-size")) {
            bytes = in.readAllBytes();
        }
        exchange.meter().hold((long) HEAP_PER_BYTE * bytes.length);
        Input input = new Input(
                "the shapes", exchange.parameters.base(storeContext.url()), () -> new ByteArrayInputStream(bytes));
        ReadOptions options = new ReadOptions()
                .syntax(Syntax.ofMediaType(exchange.header("Content-Type")).orElse(null))
                .encoding(exchange.charset())
                .temporaries(storeContext.store()::newTemporary)
                .warnings(exchange::warn);
        ShapesSource source = ShapesSource.read(List.of(input), options);
        if (source.graph.triples().isEmpty()) {
            throw new HttpException(400, "the body has no triples. Send the shapes in it");
        }
        source.warnings.forEach(exchange::warn);
        return Shapes.of(source);
    }

    /**
     * Replies with the report, if a failure is a commit that the shapes have refused. RDF4J's client knows it by its
     * media type. Others get the text, unless they ask for another format.
     */
    public static boolean answersRefusal(Throwable failure, Exchange exchange, boolean rdf4j) throws IOException {
        RefusedCommitException refusal = Iterables.getFirst(
                Iterables.filter(Throwables.getCausalChain(failure), RefusedCommitException.class), null);
        Format format = refusal == null ? Format.TABLE : rdf4j ? Format.NQUADS : exchange.preferred(REFUSAL_FORMATS);
        if (refusal == null || format == Format.TABLE) {
            return false;
        }
        exchange.startOver(
                409,
                rdf4j
                        ? "application/shacl-validation-report+n-quads;charset=utf-8"
                        : format == Format.JSON
                                ? "application/json"
                                : format.mediaTypes().get(0));
        new ShaclReport(refusal.results().iterator(), refusal.prefixes(), false).write(format, exchange.out());
        return true;
    }
}
