package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Turtle;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.FolderCatalog;
import dev.thence.catalog.SingleStoreCatalog;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.MapTiles;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.remote.OutboundClient;
import dev.thence.request.StoreSails;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A store behind a real endpoint, on a free port of the loopback interface. */
public final class Served implements AutoCloseable {
    public static final Limits LIMITS = new Limits(Duration.ofSeconds(60), 1 << 20, 1 << 24, 64, 32);
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public final Path folder;
    public final ThenceSail sail;
    private final StoreSails sails;
    private final Catalog catalog;
    /** A request is logged after its answer has been sent, so a line may arrive while a test reads these. */
    public final List<String> log = new CopyOnWriteArrayList<>();

    private final OutboundClient remote;
    private final Endpoint endpoint;

    public Served(Path folder, String... allowed) {
        this(folder, access(false, null, null), LIMITS, allowed);
    }

    public Served(Path parent, AccessControl access, Limits limits, String... allowed) {
        this(parent.resolve(UUID.randomUUID().toString()), Kind.USUAL, access, limits, allowed);
    }

    private enum Kind {
        USUAL,
        PLAIN,
        MANY,
        MANY_SIMPLE
    }

    private Served(Path folder, Kind kind, AccessControl access, Limits limits, String... allowed) {
        this(folder, kind, access, limits, MapTiles.NONE, allowed);
    }

    public static Served withTiles(Path parent, MapTiles tiles) {
        return new Served(
                parent.resolve(UUID.randomUUID().toString()), Kind.USUAL, access(false, null, null), LIMITS, tiles);
    }

    private Served(Path folder, Kind kind, AccessControl access, Limits limits, MapTiles tiles, String... allowed) {
        boolean many = kind == Kind.MANY || kind == Kind.MANY_SIMPLE;
        boolean union = kind != Kind.PLAIN;
        this.folder = folder;
        remote = OutboundClient.allowing(Arrays.stream(allowed).map(URI::create).toList(), limits.timeout());
        sails = many ? null : new StoreSails(Store.create(folder), remote);
        sail = many ? null : sails.sail(union);
        catalog = many ? new FolderCatalog(folder, remote) : new SingleStoreCatalog(sails, null);
        try {
            endpoint = new Endpoint(
                    catalog,
                    Endpoint.listen(access, 0),
                    new ServerSettings(
                            access,
                            limits,
                            remote,
                            kind == Kind.MANY_SIMPLE ? Regime.SIMPLE : null,
                            union,
                            null,
                            true,
                            tiles,
                            log::add));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The store in this very folder. */
    public static Served at(Path store, AccessControl access, Limits limits) {
        return new Served(store, Kind.USUAL, access, limits);
    }

    /** A new store whose default graph is the unnamed one. */
    public static Served plain(Path parent, String... allowed) {
        return new Served(
                parent.resolve(UUID.randomUUID().toString()), Kind.PLAIN, access(false, null, null), LIMITS, allowed);
    }

    /** Every store in a folder. */
    public static Served many(Path folder, AccessControl access) {
        return new Served(folder, Kind.MANY, access, LIMITS);
    }

    public static Served many(Path folder, Regime regime) {
        return new Served(
                folder, regime == Regime.SIMPLE ? Kind.MANY_SIMPLE : Kind.MANY, access(false, null, null), LIMITS);
    }

    public static AccessControl access(boolean readOnly, String readToken, String writeToken, String... origins) {
        return new AccessControl("127.0.0.1", readOnly, readToken, writeToken, List.of(origins), List.of(), null);
    }

    public String url(String path) {
        return endpoint.address() + path;
    }

    public static String encode(Object text) {
        return URLEncoder.encode(text.toString(), UTF_8);
    }

    static HttpResponse<byte[]> exchange(String method, String url, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url))
                .timeout(Duration.ofSeconds(90))
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(body));
        try {
            return CLIENT.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A reply as text. */
    public record Answer(int status, String body, HttpHeaders headers) {
        Answer(HttpResponse<byte[]> response) {
            this(response.statusCode(), new String(response.body(), UTF_8), response.headers());
        }

        public String header(String name) {
            return headers.firstValue(name).orElse("");
        }

        public String expect(int expected) {
            assertThat(status).as(body).isEqualTo(expected);
            return body;
        }
    }

    public Answer send(String method, String path, String body, String... headers) {
        return new Answer(exchange(method, url(path), body == null ? null : body.getBytes(UTF_8), headers));
    }

    public Answer query(String text, String... headers) {
        return send(
                "POST",
                "/sparql",
                Turtle.expand(text),
                with(headers, "Content-Type", "application/sparql-query", "Accept", "text/csv"));
    }

    public Answer update(String text, String... headers) {
        return send("POST", "/sparql", Turtle.expand(text), with(headers, "Content-Type", "application/sparql-update"));
    }

    static String[] with(String[] headers, String... more) {
        return Stream.concat(Stream.of(headers), Stream.of(more)).toArray(String[]::new);
    }

    /** A connection on which a request has been sent byte for byte. */
    Socket raw(String request) throws IOException {
        Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(url("")).getPort());
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(request.getBytes(UTF_8));
        return socket;
    }

    @Override
    public void close() throws IOException {
        try (remote;
                sails;
                catalog) {
            endpoint.close();
        }
    }
}
