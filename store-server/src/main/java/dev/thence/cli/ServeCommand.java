package dev.thence.cli;

import static java.util.Objects.requireNonNullElse;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.access.OidcIssuer;
import dev.thence.access.Users;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.FolderCatalog;
import dev.thence.catalog.SingleStoreCatalog;
import dev.thence.cli.console.IndexProgress;
import dev.thence.cli.console.LoadRunner;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.option.InputOptions;
import dev.thence.cli.option.ReplicationOptions;
import dev.thence.cli.option.ServerLimits;
import dev.thence.http.Endpoint;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.MapTiles;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.io.parse.Input;
import dev.thence.remote.OutboundClient;
import dev.thence.replica.ReplicationLoop;
import dev.thence.replica.Topic;
import dev.thence.request.MessageText;
import dev.thence.request.StoreSails;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description = "Serve a store, or a folder of stores, over HTTP. Creates it if needed.",
        footer = "%nWith THENCE_WRITE_TOKEN set, writes need it. With THENCE_READ_TOKEN set, reads need either token.")
final class ServeCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "STORE", description = "The store's folder.")
    private @Nullable StoreLocation location;

    @Option(
            names = "--stores",
            paramLabel = "FOLDER",
            description = "In place of one store, serve each in this folder under its own name.")
    private @Nullable StoreLocation stores;

    @Option(names = "--base-url", paramLabel = "URL", description = "The address that clients use, behind a proxy.")
    private @Nullable URI baseUrl;

    @Option(
            names = "--backups",
            paramLabel = "FOLDER",
            description = "Where backups that are asked for over HTTP go. Default: STORE-backups, or FOLDER/.backups.")
    private @Nullable Path backups;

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
            description =
                    "For requests that choose none: simple, rdf, rdfs, owl-rl or rules. Default: each store's setting.")
    private @Nullable Regime regime;

    @Option(
            names = "--default-graph",
            paramLabel = "KIND",
            description = "union (default) of all graphs, or plain: the unnamed graph.")
    private SparqlCommand.DefaultGraph defaultGraph = SparqlCommand.DefaultGraph.UNION;

    @Option(names = "--read-only", description = "Refuse every write.")
    private boolean readOnly;

    @Option(
            names = "--maintain",
            paramLabel = "REGIME",
            description = "rdfs or owl-rl: what commits keep up to date from now on.")
    private @Nullable Regime maintained;

    @Mixin
    private ServerLimits limits;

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

    @Option(
            names = "--users",
            paramLabel = "FILE",
            description =
                    "Require the tokens of this file's users, which the command users makes. It is read again when it changes.")
    private @Nullable Path usersFile;

    @Option(
            names = "--oidc-issuer",
            paramLabel = "URL",
            description = "With --users, also take the signed tokens of this OpenID Connect issuer.")
    private @Nullable URI issuer;

    @Option(names = "--oidc-audience", paramLabel = "NAME", description = "The audience that those tokens must name.")
    private @Nullable String audience;

    @Option(names = "--mcp-write", description = "Give agents at /mcp a tool for updates, if their user may write.")
    private boolean agentsMayWrite;

    @Option(
            names = "--tiles",
            paramLabel = "URL",
            description = "Tiles for the workbench's maps, with {z}, {x} and {y} in the address. Default: none.")
    private String tiles = "";

    @Option(
            names = "--tiles-credit",
            paramLabel = "TEXT",
            description = "The credit to show under a map with those tiles.")
    private String tilesCredit = "";

    @Mixin
    private InputOptions reading;

    @Mixin
    private ReplicationOptions replication;

    @Override
    public Integer call() throws Exception {
        if (port < 0 || port > 65535) {
            throw new InputException("--port takes a number from 0 to 65535");
        }
        if ((location == null) == (stores == null)) {
            throw new InputException("give either a STORE or --stores FOLDER");
        }
        Map<String, String> environment = terminal().environment();
        AccessControl access = new AccessControl(
                host,
                readOnly,
                environment.get("THENCE_READ_TOKEN"),
                environment.get("THENCE_WRITE_TOKEN"),
                users(),
                origins,
                hosts,
                baseUrl);
        MaintainCommand.check(maintained);
        boolean fills = !paths.isEmpty() || maintained != null;
        Topic topic = replication.topic(fills, terminal());
        if (stores != null && (fills || topic != null)) {
            throw new InputException(
                    "--load, --maintain, --publish and --follow are for one store, and cannot go with --stores");
        }
        Path folder = requireNonNullElse(location, stores).folder();
        Limits allowed = limits.checked();
        // The port is taken first: a server that cannot listen must neither make a store nor take over from a primary.
        try (ShutdownSignal signal = new ShutdownSignal();
                OutboundClient remote = OutboundClient.allowing(reading.allowed, allowed.timeout())
                        .knowing(reading.contexts.read());
                ServerSocketChannel socket = Endpoint.listen(access, port)) {
            ServerSettings settings = new ServerSettings(
                    access,
                    allowed,
                    remote,
                    regime,
                    defaultGraph == SparqlCommand.DefaultGraph.UNION,
                    backups,
                    agentsMayWrite,
                    new MapTiles(tiles, tilesCredit),
                    terminal().err()::println);
            if (stores == null) {
                serveOne(folder, topic, socket, settings, signal);
            } else {
                serveMany(folder, socket, settings, signal);
            }
            terminal().err().println("Stopped.");
            signal.stoppedCleanly();
        }
        return DONE;
    }

    private @Nullable Users users() {
        if ((issuer == null) != (audience == null) || (issuer != null && usersFile == null)) {
            throw new InputException("--oidc-issuer and --oidc-audience go together, and need --users for the rights");
        }
        return usersFile == null
                ? null
                : new Users(usersFile, issuer == null || audience == null ? null : new OidcIssuer(issuer, audience));
    }

    private void serveOne(
            Path folder,
            @Nullable Topic topic,
            ServerSocketChannel socket,
            ServerSettings settings,
            ShutdownSignal signal)
            throws IOException, InterruptedException {
        List<Input> inputs = StoreDirectory.isStore(folder) ? null : InputOptions.inputs(paths, terminal());
        try (StoreSails sails = new StoreSails(Store.create(folder), settings.remote())) {
            try {
                fill(sails.store(), inputs);
            } catch (IOException | RuntimeException | Error e) {
                sails.store().removeIfUnused();
                throw e;
            }
            sails.store().reportIndexingTo(new IndexProgress(terminal()));
            try (ReplicationLoop replicationLoop = replication.replicationLoop(sails.store(), topic, terminal());
                    Catalog catalog = new SingleStoreCatalog(sails, replicationLoop);
                    Endpoint endpoint = new Endpoint(catalog, socket, settings)) {
                CompletableFuture<?> end = signal.listen();
                if (replicationLoop != null) {
                    replicationLoop.start();
                    end = CompletableFuture.anyOf(end, replicationLoop.stopped());
                }
                announce("Serving " + folder + " at " + endpoint.address() + "/sparql", endpoint);
                if (end.join() instanceof RuntimeException failure) {
                    throw failure;
                }
            }
        }
    }

    private void serveMany(Path folder, ServerSocketChannel socket, ServerSettings settings, ShutdownSignal signal) {
        try (Catalog catalog = new FolderCatalog(folder, settings.remote());
                Endpoint endpoint = new Endpoint(catalog, socket, settings)) {
            CompletableFuture<?> end = signal.listen();
            announce(
                    "Serving " + MessageText.count(catalog.open().size(), "store") + " of " + folder + " at "
                            + endpoint.address() + "/NAME/sparql",
                    endpoint);
            end.join();
        }
    }

    private void announce(String line, Endpoint endpoint) {
        terminal().err().println(line);
        terminal()
                .err()
                .println("The workbench is at "
                        + (baseUrl == null
                                ? endpoint.address()
                                : baseUrl.toString().replaceFirst("/+$", "")) + "/");
    }

    /** The inputs are null if they have not been looked for yet. */
    private void fill(Store store, @Nullable List<Input> inputs) throws IOException {
        try (Snapshot snapshot = store.snapshot()) {
            if (!paths.isEmpty() && snapshot.summary().asserted() > 0) {
                terminal()
                        .note("Skipping --load: the store already holds "
                                + MessageText.count(snapshot.summary().asserted(), "triple") + ".");
            } else if (!paths.isEmpty()) {
                new LoadRunner(
                                inputs == null ? InputOptions.inputs(paths, terminal()) : inputs,
                                reading.options(terminal()),
                                maintained,
                                terminal(),
                                budget())
                        .into(store);
            }
            if (maintained != null && maintained != snapshot.maintained()) {
                Regime chosen = maintained;
                store.write(budget(), transaction -> transaction.maintain(chosen));
            }
        }
    }
}
