package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertSame;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.StoreException;
import dev.thence.Turtle;
import dev.thence.broker.LocalBroker;
import dev.thence.geometry.literal.Serialization;
import dev.thence.limit.LimitException;
import dev.thence.store.Store;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.rdfpatch.RDFPatchOps;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker, and each server as a process of its own. */
class ClusterTest {
    private static final String EVERYTHING = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";
    private static final String NUMBERS = "SELECT ?n { :log :has ?n }";

    private static LocalBroker broker;

    @TempDir
    Path folder;

    private final String topic = "topic-" + UUID.randomUUID();
    private final String url = "kafka://" + broker.address() + "/" + topic;
    private final List<Node> nodes = new ArrayList<>();

    @BeforeAll
    static void startBroker(@TempDir Path data) throws Exception {
        broker = new LocalBroker(data, 0);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @AfterEach
    void killServers() {
        nodes.forEach(Node::close);
    }

    private Node node(String name) {
        nodes.add(new Node(folder.resolve(name)));
        return nodes.get(nodes.size() - 1);
    }

    private Node backupOf(Node source, String name) {
        Node copy = node(name);
        Run.thence("backup", source.store, copy.store).ok();
        return copy;
    }

    /** Writes until it is closed, whatever becomes of the server, and remembers which writes were acknowledged. */
    private static final class Writer implements AutoCloseable {
        final List<String> acknowledged = new CopyOnWriteArrayList<>();
        private final AtomicBoolean going = new AtomicBoolean(true);
        private final CompletableFuture<Void> done;

        Writer(Node server) {
            done = CompletableFuture.runAsync(() -> {
                Random random = new Random(0);
                for (int n = 0; going.get(); n++) {
                    try {
                        if (server.update(change(random, n) + " ; INSERT DATA { :log :has " + n + " }")
                                        .statusCode()
                                == 204) {
                            acknowledged.add(Integer.toString(n));
                        }
                        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
                    } catch (UncheckedIOException down) {
                        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
                    }
                }
            });
        }

        private static String change(Random random, int n) {
            String type = ":C" + random.nextInt(6);
            return switch (random.nextInt(6)) {
                case 0 -> "INSERT DATA { " + type + " sc :C" + random.nextInt(6) + " }";
                case 1 -> "DELETE WHERE { " + type + " sc ?any }";
                case 2 -> "DELETE WHERE { GRAPH ?g { ?node a " + type + " } }";
                default ->
                    "INSERT DATA { GRAPH :g" + n % 3 + " { [] a " + type + " ; rdfs:label 'mango " + n + "'@en } }";
            };
        }

        void awaitMore() {
            int before = acknowledged.size();
            Node.await(() -> "writes", () -> acknowledged.size() >= before + 15);
        }

        @Override
        public void close() {
            going.set(false);
            done.join();
        }
    }

    private static void assertSame(long commit, Node model, Node... others) {
        String search = "SELECT ?s { ?s <%1$smatches> [ <%1$squery> 'mangos' ] }"
                .formatted("http://www.openrdf.org/contrib/lucenesail#");
        assertThat(model.rows(commit, Regime.RDFS, search)).isNotEmpty();
        for (Node other : others) {
            for (Regime regime : Regime.values()) {
                assertThat(other.rows(commit, regime, EVERYTHING)).isEqualTo(model.rows(commit, regime, EVERYTHING));
            }
            assertThat(other.rows(commit, Regime.RDFS, search)).isEqualTo(model.rows(commit, Regime.RDFS, search));
        }
    }

    @Test
    void allEndTheSameThoughEachIsKilledInTurnDuringWrites() throws Exception {
        Node primary = node("primary").start("--load", "../examples", "--publish", url);
        Node first = node("first").start("--follow", url);
        Node second;
        List<String> acknowledged;
        try (Writer writer = new Writer(primary)) {
            acknowledged = writer.acknowledged;
            writer.awaitMore();
            second = backupOf(primary, "second").start("--follow", url);
            for (Node victim : List.of(first, primary, second)) {
                writer.awaitMore();
                victim.close();
                victim.start(victim == primary ? "--publish" : "--follow", url);
            }
            writer.awaitMore();
        }
        Run.thence("settings", primary.store, "regime", "rdf").ok();
        long last = primary.write("INSERT DATA { :the :end 1 }");
        assertSame(last, primary, first, second);
        assertThat(List.of(first, second))
                .allMatch(replica -> replica.get("/settings").contains("\"regime\":\"rdf\""));
        assertThat(first.rows(last, Regime.SIMPLE, NUMBERS)).containsAll(acknowledged);
        assertThat(first.update("CLEAR ALL").statusCode()).isEqualTo(403);
        first.awaitHealth("role: replica", "commit: " + last, "lag: 0", "broker: up");
        assertThat(first.get("/metrics")).contains("thence_replication_lag_commits 0");
        for (Node node : nodes) {
            node.stop();
            Run.thence("verify", node.store).ok();
        }
        assertThat(Run.thence("query", first.store, "--regime", "rdfs", "ASK { :mango a :Tree }")
                        .ok())
                .isEqualTo("true\n");
        assertThat(Run.thence("update", first.store, "CLEAR ALL").refused()).contains("is a replica");
        Run.thence("detach", first.store).ok();
        Run.thence("update", first.store, "CLEAR ALL").ok();
    }

    @Test
    void aReplicaTakesOverWithEveryAcknowledgedWriteAndTheOldPrimaryIsFenced() throws Exception {
        // Kafka's own advice is an id for each producer, under which neither would shut the other out.
        String settings = "transactional.id=%s\nrequest.timeout.ms=30000\nacks=0";
        Node old = node("old")
                .start(
                        "--publish",
                        url,
                        "--wait-for-kafka",
                        "--kafka-config",
                        Files.writeString(folder.resolve("one"), settings.formatted("one")));
        assertThat(old.log()).contains("transactional.id is overruled", "acks is overruled");
        Node heir = node("heir").start("--follow", url);
        Node other = node("other").start("--follow", url);
        List<String> acknowledged;
        try (Writer writer = new Writer(old)) {
            acknowledged = writer.acknowledged;
            writer.awaitMore();
            heir.stop();
            writer.awaitMore();
            heir.start(
                            "--publish",
                            url,
                            "--kafka-config",
                            Files.writeString(folder.resolve("two"), settings.formatted("two")))
                    .awaitHealth("role: primary");
            old.awaitHealth("role: fenced");
        }
        long last = heir.write("INSERT DATA { :the :end 1 }");
        assertThat(other.rows(last, Regime.SIMPLE, NUMBERS)).containsAll(acknowledged);
        assertSame(last, heir, other);
        assertThat(old.update("CLEAR ALL").body()).contains("has been replaced as primary");
        assertThat(old.log()).contains("another primary has taken over");
        old.close();
        assertThat(old.start("--publish", url).update("CLEAR ALL").statusCode()).isEqualTo(403);

        // This one is dead while the next takes over, and learns of it only from the topic.
        heir.close();
        other.stop();
        other.start("--publish", url).awaitHealth("role: primary");
        assertThat(heir.start("--publish", url).update("CLEAR ALL").statusCode())
                .isEqualTo(403);
        heir.stop();
        assertSame(other.write("INSERT DATA { :the :end 2 }"), other, heir.start("--follow", url));
    }

    @Test
    void withTheBrokerDownOnePrimaryGoesOnAndAnotherWaits() throws Exception {
        Node primary = node("primary").start("--publish", url);
        Node waiting = node("waiting").start("--publish", url + "-2", "--wait-for-kafka", "--timeout", 3);
        Node replica = node("replica").start("--follow", url);
        replica.rows(primary.write("INSERT DATA { :log :has 1 }"), Regime.SIMPLE, NUMBERS);
        broker.close();
        try {
            primary.write("INSERT DATA { :log :has 2 }");
            primary.close();
            primary.start("--publish", url).write("INSERT DATA { :log :has 3 }");
            assertThat(primary.get("/health")).contains("broker: down").doesNotContain("lag: 0");
            HttpResponse<String> unsure = waiting.update("INSERT DATA { :log :has 1 }");
            assertThat(unsure.statusCode()).isEqualTo(504);
            assertThat(unsure.body()).contains("Kafka has not acknowledged it");
            replica.awaitHealth("broker: down");
            assertThat(replica.rows(1, Regime.SIMPLE, NUMBERS)).containsExactly("1");
        } finally {
            broker.start();
        }
        replica.awaitHealth("commit: 3");
        assertThat(replica.rows(3, Regime.SIMPLE, NUMBERS)).containsExactly("1", "2", "3");
        waiting.awaitHealth("lag: 0");
    }

    @Test
    void aStoreThatCannotFollowStopsAndSaysWhatToDo() throws Exception {
        Node primary = node("primary").start("--publish", url, "--wait-for-kafka");
        primary.write("INSERT DATA { :log :has 1 }");
        Node stale = backupOf(primary, "stale");
        primary.write("INSERT DATA { :log :has 2 }");
        Node fresh = backupOf(primary, "fresh");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
        }
        assertThat(stale.stopsWith(3, "--follow", url)).contains("after commit 1", "expired", "backup");
        assertThat(node("empty").stopsWith(3, "--follow", url)).contains("expired", "backup");
        assertThat(fresh.start("--follow", url)
                        .rows(primary.write("INSERT DATA { :log :has 3 }"), Regime.SIMPLE, NUMBERS))
                .hasSize(3);

        Node stranger = node("stranger");
        Run.thence("load", stranger.store, "../examples").ok();
        assertThat(stranger.stopsWith(3, "--follow", url)).contains("another store");
        assertThat(stranger.stopsWith(3, "--publish", url)).contains("another store");
        assertThat(Run.thence("query", stranger.store, "ASK { :mango a :Tree }").ok())
                .isEqualTo("true\n");

        primary.stop();
        Run.thence("update", primary.store, "INSERT DATA { <urn:never> <urn:was> <urn:published> }")
                .ok();
        fresh.stop();
        fresh.start("--publish", url).awaitHealth("role: primary");
        assertThat(primary.stopsWith(3, "--follow", url)).contains("before another primary took over", "dump");
        assertThat(Run.thence("dump", primary.store).ok()).contains("urn:never");
    }

    @Test
    void aLargeCommitArrivesWholeAndJenaReadsTheTopicAsRdfPatch() throws Exception {
        Node primary = node("primary").start("--load", "../examples", "--publish", url);
        Node replica = node("replica").start("--follow", url);
        long before = primary.write(
                "DELETE WHERE { ?s rdfs:label ?l } ; INSERT DATA { [] :long '" + "é\\n".repeat(700_000) + "' }");
        String many = IntStream.range(0, 120_000)
                .mapToObj(n -> "<%1$slog> <%1$shas> \"%2$d\" .\n".formatted(Turtle.BASE, n))
                .collect(Collectors.joining());
        CompletableFuture<Long> upload = CompletableFuture.supplyAsync(
                () -> primary.committed(primary.send("/store?graph=urn:many", "application/n-triples", many)));
        Node.await(replica::log, () -> {
            List<String> count = replica.rows(before, Regime.SIMPLE, "SELECT (COUNT(*) AS ?c) { :log :has ?n }");
            assertThat(count).isSubsetOf("0", "120000");
            return count.contains("120000");
        });
        String small = "SELECT * { ?s ?p ?o FILTER(?s != :log) }";
        assertThat(replica.rows(upload.join(), Regime.SIMPLE, small)).isEqualTo(primary.rows(0, Regime.SIMPLE, small));

        ByteArrayOutputStream patch = new ByteArrayOutputStream();
        Topic source = new Topic(url, null, warning -> {});
        try (KafkaConsumer<byte[], byte[]> consumer = source.newConsumer(Duration.ofMillis(10));
                TopicInspector inspector = new TopicInspector(source)) {
            consumer.seek(source.partition(), 0);
            for (long end = inspector.end(); consumer.position(source.partition()) < end; ) {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> patch.writeBytes(record.value()));
            }
        }
        DatasetGraph copy = DatasetGraphFactory.createTxnMem();
        RDFPatchOps.applyChange(copy, new ByteArrayInputStream(patch.toByteArray()));
        assertThat(copy.stream().count())
                .isEqualTo(120_000 + primary.rows(0, Regime.SIMPLE, small).size());
        assertThat(copy.prefixes().get("")).isEqualTo("http://example.org/orchard#");
    }

    @Test
    void aReplicaHasItsPrimarysFeedNamedQueriesAndSettings() throws Exception {
        Node primary = node("primary").start("--publish", url);
        Run.thence("settings", primary.store, "keep-changes", "1h").ok();
        Node replica = node("replica").start("--follow", url);
        long first = primary.write("INSERT DATA { :x a :Bee . :Bee rdfs:subClassOf :Insect }");
        replica.rows(first, Regime.SIMPLE, "SELECT * {}");
        replica.close();
        Run.withInput("SELECT ?o { ?s a ?o }".getBytes(UTF_8), "queries", primary.store, "types", "-")
                .ok();
        Run.thence("settings", primary.store, "geo-relations", "on").ok();
        primary.write(
                "INSERT DATA { :y a :Bee ; <%sasWKT> 'POINT(1 2)'^^<%1$swktLiteral> }".formatted(Serialization.GEO));
        long last = primary.write("DELETE DATA { :x a :Bee }");
        replica.start("--follow", url);
        String feed = "/changes?regime=rdfs&since=" + first + "&min-commit=" + last;
        assertThat(replica.get(feed).lines())
                .anyMatch(line -> line.matches("D .*Insect> \\."))
                .containsExactlyInAnyOrderElementsOf(primary.get(feed).lines().toList());
        assertThat(replica.get("/queries/types?regime=simple")).isEqualTo("?o\n<" + Turtle.BASE + "Bee>\n");
        assertThat(replica.rows(last, Regime.SIMPLE, "SELECT * { :y <" + Serialization.GEO + "sfEquals> ?same }"))
                .singleElement()
                .asString()
                .contains("y>");
    }

    @Test
    void aReplicaKeepsTheResultsOfItsPrimarysShapes() throws Exception {
        Node primary = node("primary");
        Path shapes = Files.writeString(
                folder.resolve("shapes.ttl"),
                Turtle.expand(
                        "PREFIX sh: <" + SHACL.NAMESPACE
                                + "> [] sh:targetClass :C0 ; sh:property [ sh:path rdfs:comment ; sh:minCount 1 ; sh:severity sh:Warning ] ; sh:nodeKind sh:BlankNode ."));
        Run.thence("shapes", primary.store, shapes, "--regime=rdfs").ok();
        primary.start("--publish", url);
        Node replica = node("replica").start("--follow", url);
        Random random = new Random(1);
        for (int n = 0; n < 60; n++) {
            if (n == 30) {
                Run.thence("shapes", primary.store, shapes, "--regime=rdfs", "--enforce")
                        .ok();
                assertThat(primary.update("INSERT DATA { :named a :C0 }").statusCode())
                        .isEqualTo(409);
            }
            String report = "/shacl?format=tsv&min-commit="
                    + primary.write(Writer.change(random, n) + " ; INSERT DATA { [] a :C0 }");
            assertThat(replica.get(report).lines())
                    .hasSizeGreaterThan(1)
                    .containsExactlyInAnyOrderElementsOf(
                            primary.get(report).lines().toList());
        }
        Run.thence("verify", replica.store).ok();
    }

    @Test
    void theClientsTakeTheirSettingsFromAFile() throws Exception {
        String guarded = "kafka://" + broker.guardedAddress() + "/" + topic;
        String settings = """
            security.protocol=SASL_PLAINTEXT
            sasl.mechanism=PLAIN
            sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="%s" password="%s";
            """;
        Path right =
                Files.writeString(folder.resolve("right"), settings.formatted(LocalBroker.USER, broker.password()));
        Path wrong = Files.writeString(folder.resolve("wrong"), settings.formatted(LocalBroker.USER, "hunter2"));
        assertThat(node("primary").stopsWith(2, "--publish", guarded, "--kafka-config", wrong))
                .contains("refuses this client")
                .doesNotContain("hunter2");
        long commit = node("primary")
                .start("--publish", guarded, "--kafka-config", right)
                .write("INSERT DATA { :log :has 1 }");
        assertThat(node("replica")
                        .start("--follow", guarded, "--kafka-config", right)
                        .rows(commit, Regime.SIMPLE, NUMBERS))
                .containsExactly("1");
    }

    @Test
    void optionsThatMakeNoSenseAreRefusedBeforeAStoreIsMade() {
        Path store = folder.resolve("store");
        assertThat(Run.thence("serve", store, "--follow", "127.0.0.1/topic").refused())
                .contains("kafka://HOST:PORT/TOPIC");
        assertThat(Run.thence("serve", store, "--follow", url, "--publish", url).refused())
                .contains("cannot go with");
        assertThat(Run.thence("serve", store, "--wait-for-kafka").refused()).contains("needs --publish");
        assertThat(Run.thence("serve", store, "--follow", url, "--kafka-config", folder.resolve("none"))
                        .refused())
                .contains("none");
        assertThat(store).doesNotExist();
    }

    @Test
    void aPrimaryWhoseTopicIsMadeAgainSendsTheWholeStoreAgain() throws Exception {
        Node primary = node("primary").start("--publish", url, "--wait-for-kafka");
        primary.write("INSERT DATA { :log :has 1 }");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.deleteTopics(List.of(topic)).all().get();
            Node.await(() -> "the topic", () -> {
                try {
                    admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1)))
                            .all()
                            .get();
                    return true;
                } catch (ExecutionException | InterruptedException stillThere) {
                    return primary.log().contains("the whole store is sent");
                }
            });
        }
        long commit = primary.write("INSERT DATA { :log :has 2 }");
        assertThat(node("replica").start("--follow", url).rows(commit, Regime.SIMPLE, NUMBERS))
                .containsExactly("1", "2");
        assertThat(primary.log()).contains("the whole store is sent");
    }

    @Test
    void aLinkWaitsForADiskAndStopsAtALimit() {
        List<String> log = new CopyOnWriteArrayList<>();
        Iterator<StoreException> failures = List.of(
                        StoreException.cannot("write", folder, new IOException("No space left on device")),
                        new LimitException("too many equal names"))
                .iterator();
        try (Store store = Store.create(folder.resolve("store"));
                ReplicationLoop link = new ReplicationLoop(store, new Topic(url, null, log::add), log::add) {
                    @Override
                    void work(TopicInspector inspector) {
                        throw failures.next();
                    }

                    @Override
                    Duration failed(RuntimeException failure) {
                        return Duration.ZERO;
                    }

                    @Override
                    public long lag() {
                        return 0;
                    }

                    @Override
                    public Optional<String> pause() {
                        return Optional.empty();
                    }

                    @Override
                    public boolean publishes() {
                        return false;
                    }
                }) {
            Throwable atStart = catchThrowable(link::start);
            assertThat(link.stopped().join())
                    .isInstanceOf(LimitException.class)
                    .matches(reason -> atStart == null || atStart == reason);
            assertThat(log).singleElement().asString().contains("No space left", "Trying again");
        }
    }
}
