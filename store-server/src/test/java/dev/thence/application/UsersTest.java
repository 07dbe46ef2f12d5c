package dev.thence.application;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.thence.Run;
import dev.thence.access.OidcIssuer;
import dev.thence.access.Users;
import dev.thence.http.Served;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.RequestPath;
import dev.thence.mcp.Tool;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UsersTest {
    /** The kinds of user, from the least to the most that they may do with the store {@code orchard}. */
    private static final List<String> KINDS = List.of("nobody", "outsider", "reader", "writer", "keeper", "admin");

    /** Each request, after the least kind of user who is to get through. A body follows a bar, after its type. */
    private static final String REQUESTS = """
            nobody GET /health
            nobody GET /$/ping
            nobody GET /workbench/main.js
            outsider GET /protocol
            outsider GET /repositories
            outsider GET /$/datasets
            outsider GET /$/server
            outsider GET /$/status
            outsider GET /workbench/stores
            reader GET /orchard
            reader GET /orchard/health
            reader GET /orchard/metrics
            reader GET /orchard/get
            reader GET /orchard/store
            reader GET /orchard/data
            reader GET /orchard/upload
            reader GET /orchard/prefixes
            reader GET /orchard/rules
            reader GET /orchard/shapes
            reader GET /orchard/settings
            reader GET /orchard/check
            reader GET /orchard/explain?triple=%3Curn:a%3E%20a%20%3Curn:b%3E
            reader GET /orchard/changes?since=1
            reader GET /orchard/schema
            reader GET /orchard/queries
            reader GET /orchard/workbench/overview
            reader GET /orchard/nothing
            reader GET /$/datasets/orchard
            reader GET /repositories/orchard/size
            reader POST /repositories/orchard/transactions
            reader POST /orchard/shacl|text/turtle|<urn:s> a <http://www.w3.org/ns/shacl#NodeShape> .
            reader POST /orchard/mcp|application/json|{"jsonrpc": "2.0", "id": 1, "method": "ping"}
            reader POST /orchard/{sparql}|application/sparql-query|ASK {}
            writer POST /orchard/{sparql}|application/sparql-update|INSERT DATA { <urn:a> <urn:b> 1 }
            writer POST /orchard/update|application/x-www-form-urlencoded|update=CLEAR+NAMED
            writer POST /orchard/update|multipart/form-data; boundary=b|--b¶Content-Disposition: form-data; name=update¶¶INSERT { <urn:a> <urn:b> ?c } WHERE {}¶--b¶Content-Disposition: form-data; name=rows¶¶c¶1¶--b--
            writer POST /orchard|text/turtle|<urn:a> <urn:b> 2 .
            writer PUT /orchard/store/g|text/turtle|<urn:a> <urn:b> 3 .
            writer POST /orchard/data|text/turtle|<urn:a> <urn:b> 4 .
            writer POST /orchard/upload|text/turtle|<urn:a> <urn:b> 5 .
            writer POST /orchard/prefixes?prefix=a&uri=urn:a:
            writer DELETE /orchard/rules
            writer DELETE /orchard/shapes
            writer PATCH /orchard/settings|application/json|{"regime": "rdf"}
            writer PUT /orchard/queries/all|application/sparql-query|ASK {}
            writer POST /repositories/orchard/statements|text/turtle|<urn:a> <urn:b> 6 .
            writer DELETE /repositories/orchard/namespaces
            keeper POST /$/backup/orchard
            keeper POST /$/backups/orchard
            keeper GET /$/tasks
            keeper GET /$/queries
            keeper POST /$/compact/orchard
            keeper PUT /repositories/orchard
            keeper DELETE /repositories/orchard?not=really
            keeper POST /$/datasets?dbName=orchard
            admin GET /metrics
            admin GET /$/metrics
            admin GET /$/backups-list
            admin POST /$/datasets?dbName=new
            admin DELETE /$/datasets/new
            """;

    @TempDir
    Path folder;

    private Path file;
    private Issuer issuer;
    private Served server;
    private final Map<String, String> tokens = new HashMap<>();

    @BeforeEach
    void start() throws Exception {
        file = folder.resolve("users.json");
        Path stores = folder.resolve("stores");
        for (String store : List.of("orchard", "vault")) {
            Run.thence("load", stores.resolve(store), "../examples").ok();
            Run.thence("settings", stores.resolve(store), "keep-changes", "1h").ok();
        }
        add("outsider", "--write", "vault");
        add("reader", "--read", "orchard");
        add("writer", "--write", "orchard");
        add("keeper", "--administer", "orchard");
        add("admin", "--admin");
        issuer = new Issuer();
        Users users = new Users(file, new OidcIssuer(URI.create(issuer.address), Issuer.AUDIENCE));
        server = Served.many(
                stores,
                new AccessControl("127.0.0.1", false, "old-read", "old-write", users, List.of(), List.of(), null));
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
        issuer.close();
    }

    private void add(String name, String... rights) {
        tokens.put(
                name,
                Run.thence(Stream.concat(Stream.of("users", file, "add", name), Stream.of(rights))
                                .toArray())
                        .ok()
                        .strip());
    }

    /** The user is a name, or else a token. */
    private Served.Answer send(String user, String request) {
        String[] parts = request.split("\\|");
        String[] line = parts[0].split(" ");
        List<String> headers = new ArrayList<>(
                user.equals("nobody")
                        ? List.of()
                        : List.of("Authorization", "Bearer " + tokens.getOrDefault(user, user)));
        if (parts.length > 1) {
            headers.addAll(List.of("Content-Type", parts[1]));
        }
        return server.send(
                line[0],
                line[1],
                parts.length > 1 ? parts[2].replace("¶", "\r\n") : null,
                headers.toArray(new String[0]));
    }

    private static boolean isRefusal(Served.Answer answer) {
        return answer.status() == 401
                || answer.status() == 403
                || (answer.status() == 404 && answer.body().startsWith("there is no store named"));
    }

    @Test
    void everyRouteLetsInJustThoseWhoMay() throws IOException {
        List<String> endpoints = RequestPath.ROUTES.stream()
                .filter(route -> route.matches("/(sparql|query)(/.*)?"))
                .toList();
        List<String> lines = REQUESTS.lines()
                .flatMap(line -> line.contains("{sparql}")
                        ? endpoints.stream().map(route -> line.replace("/{sparql}", route))
                        : Stream.of(line))
                .toList();
        for (String line : lines) {
            String[] parts = line.split(" ", 2);
            for (String kind : KINDS) {
                boolean may = KINDS.indexOf(kind) >= KINDS.indexOf(parts[0]);

                Served.Answer answer = send(kind, parts[1]);
                assertThat(isRefusal(answer))
                        .as("%s for %s: %d %s", parts[1], kind, answer.status(), answer.body())
                        .isEqualTo(!may);
                assertThat(answer.status())
                        .as(parts[1] + ": " + answer.body())
                        .isLessThan(500)
                        .matches(status -> may || (status == 401) == kind.equals("nobody"));
            }
        }
        Set<String> walked = server.log.stream()
                .map(line -> line.replaceFirst(" \\d{3} \\d+ ms.*", "").replaceFirst(".* ", ""))
                .collect(Collectors.toSet());
        assertThat(walked).as("a new route needs a line in this test").containsAll(RequestPath.ROUTES);
        String source = Files.readString(Path.of("src/main/java/dev/thence/http/AccessRules.java"));
        assertThat(java.util.regex.Pattern.compile("\"(/\\$/[a-z-]+)\"")
                        .matcher(source)
                        .results())
                .isNotEmpty()
                .allSatisfy(rule -> assertThat(REQUESTS).contains(" " + rule.group(1)));
        send("admin", "GET /$/no-rule").expect(404);
    }

    @Test
    void everyToolAndCommandLetsInJustThoseWhoMay() {
        Map<String, String> calls = Map.of(
                "schema",
                "",
                "search",
                "\"words\": \"mango\"",
                "query",
                "\"query\": \"ASK {}\"",
                "describe",
                "\"resource\": \":lime\"",
                "explain",
                "\"triple\": \":lime a :Tree\"",
                "validate",
                "\"shapes\": \"<urn:s> a <http://www.w3.org/ns/shacl#NodeShape> .\"",
                "update",
                "\"update\": \"CLEAR NAMED\"");
        assertThat(calls.keySet())
                .as("a new tool needs a line in this test")
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Tool.values()).map(Tool::toString).toList());
        Map<String, String> commands = Map.of(
                "stats",
                "reader",
                "changes --since 2",
                "reader",
                "update CLEAR\tNAMED",
                "writer",
                "verify",
                "keeper",
                "compact",
                "keeper");
        for (String kind : KINDS) {
            calls.forEach((tool, arguments) -> {
                Served.Answer answer = send(
                        kind,
                        "POST /orchard/mcp|application/json|{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"tools/call\", \"params\": {\"name\": \""
                                + tool + "\", \"arguments\": {" + arguments + "}}}");
                assertThat(answer.body().contains("\"isError\":false"))
                        .as("%s for %s: %s", tool, kind, answer.body())
                        .isEqualTo(KINDS.indexOf(kind) >= KINDS.indexOf(tool.equals("update") ? "writer" : "reader"));
            });
            commands.forEach((command, least) -> {
                List<String> words = new ArrayList<>(List.of(command.split(" ")));
                words.add(1, server.url("/orchard"));
                Run run = Run.withEnvironment(
                        kind.equals("nobody") ? Map.of() : Map.of("THENCE_TOKEN", tokens.get(kind)), words.toArray());
                assertThat(run.status())
                        .as("%s for %s: %s", command, kind, run.err())
                        .isEqualTo(KINDS.indexOf(kind) >= KINDS.indexOf(least) ? 0 : 2);
            });
        }
        assertThat(Run.withEnvironment(
                                Map.of("THENCE_TOKEN", tokens.get("writer")),
                                "load",
                                server.url("/other"),
                                "../examples")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void aUserLearnsNothingOfOtherStores() {
        send("admin", "POST /$/compact/vault").expect(200);
        for (String kind : List.of("nobody", "keeper")) {
            for (String request : REQUESTS.lines()
                    .filter(line -> line.contains("orchard"))
                    .map(line -> line.split(" ", 2)[1].replace("{sparql}", "sparql"))
                    .toList()) {
                Served.Answer present = send(kind, request.replace("orchard", "vault"));
                Served.Answer absent = send(kind, request.replace("orchard", "never"));
                assertThat(present.status() + present.body())
                        .as(request)
                        .isEqualTo(absent.status() + absent.body().replace("never", "vault"));
                assertThat(present.headers().map().keySet())
                        .as(request)
                        .isEqualTo(absent.headers().map().keySet());
            }
        }
        for (String list : List.of("/repositories", "/$/datasets", "/$/server", "/workbench/stores", "/$/tasks")) {
            assertThat(send("keeper", "GET " + list).expect(200)).doesNotContain("vault");
            assertThat(send("admin", "GET " + list).expect(200)).contains("vault");
        }
    }

    @Test
    void theFileHasOnlyHashesAndIsReadAgain() throws IOException {
        assertThat(file).content().doesNotContain(tokens.values());
        assertThat(Files.getPosixFilePermissions(file)).hasSize(2);
        assertThat(Run.thence("users", file).ok()).contains("admin  administer *\n", "writer  write orchard\n");
        String old = tokens.get("reader");
        // The second request on a connection fills Jetty's cache of its headers.
        IntStream.range(0, 3).forEach(i -> send(old, "GET /orchard/get").expect(200));
        send(old.toUpperCase(Locale.ROOT), "GET /orchard/get").expect(401);
        add("reader", "--read", "vault");
        send(old, "GET /orchard/get").expect(401);
        send("reader", "GET /vault/get").expect(200);
        Run.thence("users", file, "remove", "reader").ok();
        send("reader", "GET /vault/get").expect(401);
        add("anonymous", "--read", "orchard");
        assertThat(tokens.get("anonymous")).isEmpty();
        send("nobody", "GET /orchard/get").expect(200);
        send("outsider", "GET /orchard/get").expect(200);
        send("nobody", "DELETE /orchard/rules").expect(401);
        send("", "GET /vault/get").expect(401);

        Files.writeString(file, "{ half");
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
        send("admin", "GET /orchard/get").expect(401);
        send("old-read", "GET /vault/get").expect(200);
        send("old-read", "DELETE /vault/rules").expect(403);
        send("old-write", "DELETE /$/datasets/vault").expect(200);
    }

    /** The log's line that has a text. It is written just after the reply. */
    private String logged(String text) {
        for (int wait = 0; wait < 1000; wait++) {
            for (String line : List.copyOf(server.log)) {
                if (line.contains(text)) {
                    return line;
                }
            }
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
        }
        throw new AssertionError(text + " is not in " + server.log);
    }

    @Test
    void aWriteIsLoggedAndATransactionIsItsUsersAlone() {
        send(
                        "writer",
                        "POST /orchard/update|application/sparql-update|DELETE WHERE { :lime :height ?h }; INSERT DATA { :a :b 1, 2 }")
                .expect(204);
        assertThat(logged("/update")).endsWith(" user=writer store=orchard commit=3 added=2 removed=1");
        String transaction = URI.create(send("writer", "POST /repositories/orchard/transactions")
                        .header("Location"))
                .getPath();
        assertThat(send("reader", "PUT " + transaction + "?action=SIZE").expect(400))
                .contains("no such transaction");
        send("writer", "PUT " + transaction + "?action=SIZE").expect(200);
    }

    @Test
    void anIssuersTokensAreCheckedAndGetTheirRightsFromTheFile() throws Exception {
        add("group:growers", "--write", "orchard");
        send(Issuer.signed(issuer.claims("reader"), issuer.key), "GET /orchard/get")
                .expect(200);
        send(Issuer.signed(issuer.claims("reader"), issuer.key), "DELETE /orchard/rules")
                .expect(403);
        send(
                        Issuer.signed(issuer.claims("someone\nelse").claim("groups", List.of("growers")), issuer.key),
                        "DELETE /orchard/rules")
                .expect(204);
        assertThat(logged("/rules 204")).contains(" user=oidc:someone?else ");
        send(
                        Issuer.signed(issuer.claims("group:growers").claim("groups", List.of("admin")), issuer.key),
                        "GET /orchard/get")
                .expect(404);

        SignedJWT withPublicKeyAsSecret = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.HS256).keyID("one").build(),
                issuer.claims("admin").build());
        withPublicKeyAsSecret.sign(new MACSigner(issuer.key.toPublicKey().getEncoded()));
        for (String bad : List.of(
                Issuer.signed(
                        issuer.claims("admin")
                                .expirationTime(Date.from(Instant.now().minusSeconds(10))),
                        issuer.key),
                Issuer.signed(issuer.claims("admin").expirationTime(null), issuer.key),
                Issuer.signed(
                        issuer.claims("admin")
                                .notBeforeTime(Date.from(Instant.now().plusSeconds(600))),
                        issuer.key),
                Issuer.signed(issuer.claims("admin").audience("another"), issuer.key),
                Issuer.signed(issuer.claims("admin").issuer(issuer.address + "/another"), issuer.key),
                Issuer.signed(issuer.claims("admin"), Issuer.newKey()),
                new PlainJWT(issuer.claims("admin").build()).serialize(),
                withPublicKeyAsSecret.serialize(),
                "a.b.c")) {
            send(bad, "GET /orchard/get").expect(401);
        }
    }
}
