package dev.thence.benchmarks.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.resultio.QueryResultIO;
import org.eclipse.rdf4j.query.resultio.TupleQueryResultFormat;
import org.eclipse.rdf4j.query.resultio.helpers.QueryResultCollector;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.jspecify.annotations.Nullable;

/** A server in a process of its own, asked over HTTP on the loopback interface. It is measured for queries only. */
abstract class HttpContender implements Contender {
    private static final String ACCEPT = "application/sparql-results+json, text/turtle;q=0.9";

    private @Nullable Process server;
    /** Each address ends where a parameter can follow. */
    private @Nullable Function<Regime, String> addresses;

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Runs a program to its end, with its output in a log. */
    static void run(ProcessBuilder program, Path log) throws IOException {
        if (program.redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start()
                        .onExit()
                        .join()
                        .exitValue()
                != 0) {
            throw new IOException(program.command().get(0) + " failed: " + Files.readString(log));
        }
    }

    /** Starts the server, and waits until it answers. */
    final void serve(ProcessBuilder program, Path log, Function<Regime, String> endpoints) throws IOException {
        Process started =
                program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        server = started;
        addresses = endpoints;
        while (true) {
            try {
                send("ASK {}", Regime.SIMPLE).getInputStream().readAllBytes();
                return;
            } catch (IOException notYet) {
                if (started.onExit()
                        .completeOnTimeout(started, 200, TimeUnit.MILLISECONDS)
                        .thenApply(process -> !process.isAlive())
                        .join()) {
                    throw new IOException("the server ended: " + Files.readString(log), notYet);
                }
            }
        }
    }

    /**
     * The JDK keeps these connections alive, and this client adds less to a short query's time than the newer one does. It sends a
     * GET, because before a POST it waits a millisecond to see whether the connection is still open.
     */
    private HttpURLConnection send(String query, Regime regime) throws IOException {
        URL address = URI.create(requireNonNull(addresses).apply(regime) + "query=" + URLEncoder.encode(query, UTF_8))
                .toURL();
        HttpURLConnection request = (HttpURLConnection) address.openConnection(Proxy.NO_PROXY);
        request.setRequestProperty("Accept", ACCEPT);
        return request;
    }

    @Override
    public final void read(String text, Regime regime) {
        try (InputStream answer = send(text, regime).getInputStream()) {
            answer.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public final void query(String text, Regime regime, Consumer<@Nullable String> terms) {
        try {
            HttpURLConnection request = send(text, regime);
            try (InputStream answer = request.getInputStream()) {
                if (request.getContentType().contains("turtle")) {
                    Rio.parse(answer, "", RDFFormat.TURTLE).forEach(triple -> SailContender.tell(triple, terms));
                    return;
                }
                QueryResultCollector rows = new QueryResultCollector();
                QueryResultIO.parseTuple(answer, TupleQueryResultFormat.JSON, rows, SimpleValueFactory.getInstance());
                rows.getBindingSets().forEach(row -> SailContender.tell(rows.getBindingNames(), row, terms));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public final void change(List<Statement> removed, List<Statement> added) {
        throw new UnsupportedOperationException("servers are measured for queries only");
    }

    @Override
    public final void drop(IRI graph) {
        change(List.of(), List.of());
    }

    @Override
    public final void close() {
        if (server != null) {
            server.destroyForcibly().onExit().join();
        }
    }
}
