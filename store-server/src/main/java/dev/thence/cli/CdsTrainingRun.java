package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.SingleStoreCatalog;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.Terminal;
import dev.thence.cli.option.ServerLimits;
import dev.thence.http.Endpoint;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.MapTiles;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.remote.OutboundClient;
import dev.thence.request.StoreSails;
import dev.thence.storage.RunFile;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.LogManager;

/**
 * Runs the common commands once on a throwaway store. The launcher has the JVM record the classes that this loads, so
 * that later commands start from an archive of them.
 */
public final class CdsTrainingRun {
    private static final String DATA =
            "@prefix : <urn:> . :a a :C ; :n 1, 2.5, 'x'@en . :C <http://www.w3.org/2000/01/rdf-schema#subClassOf> :D .";
    private static final String QUERY =
            "SELECT ?s (SUM(?n) AS ?t) { ?s a :D ; :n ?n OPTIONAL { ?s :p+ ?o } FILTER(?n > 0) } GROUP BY ?s ORDER BY ?t LIMIT 5";

    private CdsTrainingRun() {}

    public static void main(String[] args) throws IOException {
        LogManager.getLogManager().reset();
        RunFile.preload();
        Path folder = Files.createTempDirectory("thence");
        try {
            String store = folder.resolve("store").toString();
            run("load", store, Files.writeString(folder.resolve("a.ttl"), DATA).toString());
            run("compact", store);
            run("update", store, "INSERT { ?s :p :b } WHERE { ?s a :C }");
            run("query", store, "ASK {}");
            run("query", store, QUERY);
            run("query", store, "--format", "json", QUERY);
            run("query", store, "CONSTRUCT WHERE { ?s :n ?o }");
            run("explain", store, ":a a :D");
            run("maintain", store, "owl-rl");
            run("stats", store);
            run("dump", store);
            serve(Path.of(store));
        } finally {
            StoreDirectory.discard(folder);
        }
        // The entry point has classes of its own, and ends the process.
        Thence.main(new String[] {"--version"});
    }

    /** Asks a server a query, on a free port of the loopback address that only holds the throwaway store. */
    private static void serve(Path store) throws IOException {
        AccessControl access = new AccessControl("127.0.0.1", true, null, null, List.of(), List.of(), null);
        Limits limits = new ServerLimits().checked();
        try (OutboundClient remote = OutboundClient.allowing(List.of(), limits.timeout());
                StoreSails sails = new StoreSails(Store.create(store), remote);
                Catalog catalog = new SingleStoreCatalog(sails, null);
                ServerSocketChannel socket = Endpoint.listen(access, 0);
                Endpoint endpoint = new Endpoint(
                        catalog,
                        socket,
                        new ServerSettings(
                                access, limits, remote, null, true, null, false, MapTiles.NONE, line -> {}))) {
            URI address = URI.create(endpoint.address());
            for (String type :
                    List.of("application/sparql-results+json", "application/sparql-results+xml", "text/csv")) {
                try (Socket client = new Socket(address.getHost(), address.getPort())) {
                    client.setSoTimeout(10_000);
                    String request = "GET /sparql?query=" + URLEncoder.encode(QUERY, UTF_8) + " HTTP/1.1\r\nHost: "
                            + address.getAuthority() + "\r\nAccept: " + type + "\r\nConnection: close\r\n\r\n";
                    client.getOutputStream().write(request.getBytes(UTF_8));
                    String reply = new String(client.getInputStream().readAllBytes(), UTF_8);
                    Preconditions.checkState(reply.startsWith("HTTP/1.1 200"), "the server replied %s", reply);
                }
            }
        }
    }

    private static void run(String... command) {
        Terminal silent = new Terminal(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                new PrintStream(OutputStream.nullOutputStream(), false, UTF_8),
                Map.of(),
                false);
        Preconditions.checkState(Thence.run(silent, command) == Subcommand.DONE, "%s failed", command[0]);
    }
}
