package dev.thence.cli;

import com.google.common.math.LongMath;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.http.Access;
import dev.thence.http.Endpoint;
import dev.thence.http.Limits;
import dev.thence.journal.Folder;
import dev.thence.load.Input;
import dev.thence.replica.Link;
import dev.thence.replica.Topic;
import dev.thence.request.Remote;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description = "Serve a store over HTTP. Creates the store if needed.",
        footer = "%nWith THENCE_WRITE_TOKEN set, writes need it. With THENCE_READ_TOKEN set, reads need either token.")
final class ServeCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Option(
            names = "--load",
            paramLabel = "PATH",
            description = "Fill an empty store from this file or folder first. Repeatable.")
    private List<Path> paths = new ArrayList<>();

    @Option(names = "--port", description = "Default: ${DEFAULT-VALUE}. With 0, any free port.")
    private int port = 7878;

    @Option(names = "--host", description = "The address to listen on. Default: ${DEFAULT-VALUE}.")
    private String host = "127.0.0.1";

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "For requests that choose none: simple, rdf or rdfs (default).")
    private Regime regime = Regime.RDFS;

    @Option(
            names = "--default-graph",
            paramLabel = "KIND",
            description = "union (default) of all graphs, or plain: the unnamed graph.")
    private SparqlCommand.DefaultGraph defaultGraph = SparqlCommand.DefaultGraph.UNION;

    @Option(names = "--read-only", description = "Refuse every write.")
    private boolean readOnly;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "The longest a query or update may run; 0 for no limit. Default: 300.")
    private double timeout = 300;

    @Option(
            names = "--max-request-size",
            paramLabel = "BYTES",
            converter = Size.class,
            description = "The longest query or update, such as 500k or 1g. Default: 32m.")
    private long requestBytes = 32L << 20;

    @Option(
            names = "--max-upload-size",
            paramLabel = "BYTES",
            converter = Size.class,
            description = "The largest upload or LOAD. Default: 16g.")
    private long uploadBytes = 16L << 30;

    @Option(
            names = "--max-depth",
            paramLabel = "N",
            description = "The deepest nesting of brackets in SPARQL. Default: ${DEFAULT-VALUE}.")
    private int depth = 256;

    @Option(
            names = "--max-queries",
            paramLabel = "N",
            description = "The most queries and writes at once. Default: ${DEFAULT-VALUE}.")
    private int queries = 256;

    @Option(
            names = "--allow-origin",
            paramLabel = "ORIGIN",
            description = "Let web pages from this origin, or * for any, use the server. Repeatable.")
    private List<String> origins = new ArrayList<>();

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            description = "On loopback, accept this Host header too, as from a proxy. Repeatable.")
    private List<String> hosts = new ArrayList<>();

    @Mixin
    private Reading reading;

    @Mixin
    private Replication replication;

    static final class Size implements CommandLine.ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            Matcher size = Pattern.compile("(\\d{1,18})([kmg]?)b?").matcher(text.toLowerCase(Locale.ROOT));
            if (!size.matches()) {
                throw new CommandLine.TypeConversionException(
                        "'" + text + "' is not a size such as 4096, 500k, 32m or 1g");
            }
            return LongMath.saturatedMultiply(
                    Long.parseLong(size.group(1)),
                    1L << (size.group(2).isEmpty() ? 0 : 10 * (1 + "kmg".indexOf(size.group(2)))));
        }
    }

    @Override
    public Integer call() throws Exception {
        if (port < 0 || port > 65535) {
            throw new InputException("--port takes a number from 0 to 65535");
        }
        Limits limits = new Limits(
                Duration.ofMillis((long) Math.ceil(timeout * 1000)), requestBytes, uploadBytes, depth, queries);
        Access access = new Access(
                host,
                readOnly,
                terminal().environment().get("THENCE_READ_TOKEN"),
                terminal().environment().get("THENCE_WRITE_TOKEN"),
                origins,
                hosts);
        Topic topic = replication.topic(!paths.isEmpty());
        try (Signal signal = new Signal();
                Remote remote = Remote.allowing(reading.allowed, limits.timeout())) {
            ThenceSail sail = ThenceSail.over(openAndFill());
            sail.store().reportIndexingTo(new Indexing(terminal()));
            sail.setRegime(regime);
            sail.setUnionDefaultGraph(defaultGraph == SparqlCommand.DefaultGraph.UNION);
            // The port is taken first: a server that cannot listen must not take over from one that does.
            try (Link link = replication.link(sail.store(), topic, terminal());
                    Endpoint endpoint = new Endpoint(
                            sail, link, port, access, limits, remote, terminal().err()::println)) {
                CompletableFuture<?> end = signal.listen();
                if (link != null) {
                    link.start();
                    end = CompletableFuture.anyOf(end, link.stopped());
                }
                terminal().err().println("Serving " + folder + " at " + endpoint.address() + "/sparql");
                terminal().err().println("The workbench is at " + endpoint.address() + "/");
                if (end.join() instanceof RuntimeException failure) {
                    throw failure;
                }
            } finally {
                sail.shutDown();
            }
            terminal().err().println("Stopped.");
            signal.stoppedCleanly();
        }
        return Thence.DONE;
    }

    private Store openAndFill() {
        List<Input> inputs = Folder.isStore(folder) ? null : Reading.inputs(paths, terminal());
        Store store = Store.create(folder);
        try (Snapshot snapshot = store.snapshot()) {
            if (!paths.isEmpty() && snapshot.summary().asserted() > 0) {
                terminal()
                        .err()
                        .println("Skipping --load: the store already holds "
                                + Terminal.count(snapshot.summary().asserted(), "triple") + ".");
            } else if (!paths.isEmpty()) {
                Reading.load(
                        store,
                        inputs == null ? Reading.inputs(paths, terminal()) : inputs,
                        reading.options(terminal()),
                        terminal());
            }
            return store;
        } catch (RuntimeException e) {
            store.close();
            throw e;
        }
    }
}
