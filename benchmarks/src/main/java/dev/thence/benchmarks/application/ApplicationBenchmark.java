package dev.thence.benchmarks.application;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Closer;
import com.google.common.math.Quantiles;
import com.google.common.util.concurrent.Uninterruptibles;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import dev.thence.Regime;
import dev.thence.access.OidcIssuer;
import dev.thence.access.Right;
import dev.thence.access.User;
import dev.thence.access.Users;
import dev.thence.access.UsersFile;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.workload.Generators;
import dev.thence.benchmarks.workload.Workload;
import dev.thence.catalog.SingleStoreCatalog;
import dev.thence.http.Endpoint;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.MapTiles;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.limit.Cancellation;
import dev.thence.remote.OutboundClient;
import dev.thence.request.StoreSails;
import dev.thence.sail.ChangeSubscription;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Store;
import dev.thence.store.layer.Setting;
import dev.thence.transfer.StoreLoader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Small commits with the feed and its listeners, and small queries with tokens, each beside the same without. */
public final class ApplicationBenchmark {
    private static final int LISTENERS = 100;
    private static final int TURNS = 21;
    private static final long TURN_NANOS = Duration.ofMillis(250).toNanos();
    private static final String AUDIENCE = "thence";
    private static final String QUERY =
            "SELECT * { <http://www.Department0.University0.edu> <" + Generators.UB + "name> ?name }";

    private final Closer closer = Closer.create();
    private final OutboundClient remote = OutboundClient.allowing(List.of(), Duration.ofSeconds(1));
    private final StringBuilder table =
            new StringBuilder("| What | Without, ms | With, ms | Ratio |\n|---|--:|--:|--:|\n");
    private final List<Path> data;
    private final Path folder;
    private int students;

    private ApplicationBenchmark(List<Path> data, Path folder) {
        this.data = data;
        this.folder = folder;
    }

    /** Gives a table in Markdown. */
    public static String run(Path lubm, Path tempSpace) throws IOException {
        Path folder = Files.createTempDirectory(tempSpace, "stores");
        ApplicationBenchmark benchmark = new ApplicationBenchmark(
                Workload.named("lubm-like-1", lubm, lubm, lubm, tempSpace).files(), folder);
        try (benchmark.remote;
                benchmark.closer) {
            StoreSails plain = benchmark.loaded("plain", "off");
            StoreSails fed = benchmark.loaded("fed", "1h");
            benchmark.tokens(plain);
            benchmark.listenersInJava(plain.sail(true), fed.sail(true));
            benchmark.listenersOverHttp(plain, fed);
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
        return benchmark.table.toString();
    }

    private StoreSails loaded(String name, String keepChanges) {
        Store store = Store.create(folder.resolve(name));
        store.write(Cancellation.NEVER, transaction -> StoreLoader.load(transaction, data, warning -> {}));
        store.write(Cancellation.NEVER, transaction -> transaction.setting(Setting.KEEP_CHANGES, keepChanges));
        StoreSails sails = new StoreSails(store, remote);
        closer.register(sails::close);
        return sails;
    }

    /** Starts a server, and gives its port. */
    private int serve(StoreSails sails, @Nullable Users users) throws IOException {
        AccessControl access = new AccessControl("127.0.0.1", false, null, null, users, List.of(), List.of(), null);
        Limits limits = new Limits(Duration.ofMinutes(5), 1 << 20, 1 << 20, 64, 256);
        Endpoint endpoint = new Endpoint(
                new SingleStoreCatalog(sails, null),
                Endpoint.listen(access, 0),
                new ServerSettings(access, limits, remote, null, true, null, false, MapTiles.NONE, line -> {}));
        closer.register(endpoint::close);
        return URI.create(endpoint.address().toString()).getPort();
    }

    private PlainClient connect(int port) throws IOException {
        PlainClient client = new PlainClient(port);
        closer.register(client::close);
        return client;
    }

    /** The two take turns, after as many turns to warm up. A turn's figure is a mean, so that the listeners' bursts of work count. */
    private void compare(String what, Runnable without, Runnable with, Runnable afterTurn) {
        double[][] figures = new double[3][TURNS];
        for (int turn = 0; turn < 2 * TURNS; turn++) {
            int place = turn % TURNS;
            figures[0][place] = meanMillis(without);
            figures[1][place] = meanMillis(with);
            figures[2][place] = figures[1][place] / figures[0][place];
            afterTurn.run();
        }
        double[] medians =
                Stream.of(figures).mapToDouble(Quantiles.median()::compute).toArray();
        table.append(String.format(
                Locale.ROOT,
                "| %s | %s | %s | %.2f |%n",
                what,
                Measurement.figure(medians[0]),
                Measurement.figure(medians[1]),
                medians[2]));
    }

    private static double meanMillis(Runnable action) {
        long start = System.nanoTime();
        int runs = 0;
        for (; System.nanoTime() - start < TURN_NANOS; runs++) {
            action.run();
        }
        return (System.nanoTime() - start) / 1e6 / runs;
    }

    private void tokens(StoreSails sails) throws IOException {
        Path file = folder.resolve("users");
        String token =
                UsersFile.add(file, User.ofEveryStore("reader", Right.READ)).orElseThrow();
        HttpServer issuer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        closer.register(() -> issuer.stop(0));
        String address = "http://127.0.0.1:" + issuer.getAddress().getPort();
        String signed = issue(issuer, address);
        PlainClient open = connect(serve(sails, null));
        PlainClient guarded = connect(serve(sails, new Users(file, new OidcIssuer(URI.create(address), AUDIENCE))));
        String get = "GET /sparql?query=" + URLEncoder.encode(QUERY, UTF_8);
        compare(
                "A query, with a user's token",
                () -> open.send(get, "", ""),
                () -> guarded.send(get, "Authorization: Bearer " + token + "\r\n", ""),
                () -> {});
        compare(
                "A query, with an OIDC token",
                () -> open.send(get, "", ""),
                () -> guarded.send(get, "Authorization: Bearer " + signed + "\r\n", ""),
                () -> {});
    }

    /** Starts an OIDC issuer, and gives a token of its making. */
    private static String issue(HttpServer server, String address) throws IOException {
        try {
            RSAKey key = new RSAKeyGenerator(2048).generate();
            byte[] keysAndConfiguration = JSONObjectUtils.toJSONString(Map.of(
                            "issuer",
                            address,
                            "jwks_uri",
                            address,
                            "keys",
                            List.of(key.toPublicJWK().toJSONObject())))
                    .getBytes(UTF_8);
            server.createContext("/", exchange -> {
                exchange.sendResponseHeaders(200, keysAndConfiguration.length);
                exchange.getResponseBody().write(keysAndConfiguration);
                exchange.close();
            });
            server.start();
            SignedJWT token = new SignedJWT(
                    new JWSHeader(JWSAlgorithm.RS256),
                    new JWTClaimsSet.Builder()
                            .issuer(address)
                            .audience(AUDIENCE)
                            .subject("reader")
                            .claim("exp", Instant.now().plusSeconds(3600).getEpochSecond())
                            .build());
            token.sign(new RSASSASigner(key));
            return token.serialize();
        } catch (JOSEException e) {
            throw new IOException(e);
        }
    }

    private void listenersInJava(ThenceSail plain, ThenceSail fed) {
        AtomicLongArray heard = new AtomicLongArray(LISTENERS);
        List<ChangeSubscription> listeners = IntStream.range(0, LISTENERS)
                .mapToObj(number -> fed.follow(
                        fed.getLastCommit(), Regime.RDFS, (commit, added, statement) -> heard.lazySet(number, commit)))
                .toList();
        compare(
                "A commit in Java, with the feed and " + LISTENERS + " listeners",
                () -> addStudent(plain),
                () -> addStudent(fed),
                () -> awaitAll(heard, fed.getLastCommit()));
        listeners.forEach(ChangeSubscription::close);
    }

    private void addStudent(ThenceSail sail) {
        try (ThenceConnection connection = sail.getConnection()) {
            connection.begin();
            connection.addStatement(
                    Values.iri("urn:student:" + students++),
                    RDF.TYPE,
                    Values.iri(Generators.UB, "UndergraduateStudent"));
            connection.commit();
        }
    }

    private void listenersOverHttp(StoreSails plain, StoreSails fed) throws IOException {
        int port = serve(fed, null);
        AtomicLongArray heard = new AtomicLongArray(LISTENERS);
        for (int i = 0; i < LISTENERS; i++) {
            int number = i;
            PlainClient listener = connect(port);
            listener.send("GET /changes?regime=rdfs", "Accept: text/event-stream\r\n", "");
            new Thread(() -> listener.listen(commit -> heard.set(number, commit))).start();
        }
        PlainClient without = connect(serve(plain, null));
        PlainClient with = connect(port);
        compare(
                "An update over HTTP, with the feed and " + LISTENERS + " listeners",
                () -> addStudent(without),
                () -> addStudent(with),
                () -> awaitAll(heard, fed.sail(true).getLastCommit()));
    }

    private void addStudent(PlainClient client) {
        client.send(
                "POST /update",
                "Content-Type: application/sparql-update\r\n",
                "INSERT DATA { <urn:student:" + students++ + "> a <" + Generators.UB + "UndergraduateStudent> }");
    }

    /** Listeners that fall behind would make the commits look cheap, so all must have caught up within a second. */
    private static void awaitAll(AtomicLongArray heard, long commit) {
        long start = System.nanoTime();
        while (IntStream.range(0, heard.length()).anyMatch(number -> heard.get(number) < commit)) {
            if (System.nanoTime() - start > Duration.ofSeconds(1).toNanos()) {
                throw new IllegalStateException("a listener has not heard of commit " + commit + ": " + heard);
            }
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(5));
        }
    }
}
