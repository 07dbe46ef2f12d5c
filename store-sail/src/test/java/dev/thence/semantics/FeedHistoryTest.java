package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.ChangesGoneException;
import dev.thence.RandomQuads;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.Cancellation;
import dev.thence.limit.LimitException;
import dev.thence.reason.rules.compile.RuleCircleException;
import dev.thence.sail.ChangeSubscription;
import dev.thence.sail.ThenceSail;
import dev.thence.storage.file.Disk;
import dev.thence.store.Store;
import dev.thence.store.commit.FactFeed;
import dev.thence.store.commit.FeedPart;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Tuning;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replaying the feed from any commit that it keeps must give the store's facts, under every regime and through every mishap. */
class FeedHistoryTest {
    private static final List<String> RULES = Stream.of(
                    "",
                    "RULE { ?y :p1 ?x } WHERE { ?x :p0 ?y }",
                    "RULE { ?x a :C2 } WHERE { ?x :p0 ?y NOT { ?y a :C1 } }")
            .map(rule -> rule.isEmpty() ? rule : Turtle.PREFIXES + rule)
            .toList();

    static IntStream seeds() {
        return Seeds.range(8);
    }

    private static Store open(Path folder, int seed) {
        return new Store(folder, true, seed % 2 == 0 ? Stores.TINY : Tuning.standard(), new Disk());
    }

    private static void keep(Store store, String duration) {
        store.write(Cancellation.NEVER, transaction -> transaction.setting(Setting.KEEP_CHANGES, duration));
    }

    /** The facts of a commit, with the feed's later changes. A change that changes nothing is a fault too. */
    private static Set<Statement> replay(Store store, long since, Regime regime, Set<Statement> start) {
        Set<Statement> facts = new HashSet<>(start);
        FactFeed.Reader feed = store.factFeed().new Reader(since, regime);
        for (List<FeedPart> parts = feed.next(); !parts.isEmpty(); parts = feed.next()) {
            parts.stream()
                    .flatMap(part -> part.lines().stream())
                    .filter(line -> line.isOf(regime))
                    .forEach(line -> assertThat(line.gained() ? facts.add(line.quad()) : facts.remove(line.quad()))
                            .as("%s under %s", line, regime)
                            .isTrue());
        }
        assertThat(feed.done()).isEqualTo(store.lastCommit());
        return facts;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void replayingGivesTheFacts(int seed, @TempDir Path folder) throws IOException {
        Random random = Seeds.random(seed);
        RandomQuads quads = new RandomQuads(random, seed % 3 == 0);
        RandomOntology ontology = new RandomOntology(random);
        boolean owl = seed % 4 > 1;
        List<Regime> regimes = Stream.of(Regime.values())
                .filter(regime -> owl || regime != Regime.OWL_RL)
                .toList();
        Map<Long, Map<Regime, Set<Statement>>> states = new TreeMap<>();
        Store store = open(folder.resolve("0"), seed);
        try {
            store.write(Cancellation.NEVER, transaction -> transaction.maintain(owl ? Regime.OWL_RL : Regime.RDFS));
            keep(store, "1h");
            for (int step = 1; step <= 14; step++) {
                Store now = store;
                states.put(store.lastCommit(), Maps.toMap(regimes, regime -> Stores.quads(now, regime)));
                List<Statement> asserted = List.copyOf(Stores.quads(store, Regime.SIMPLE));
                int kind = random.nextInt(10);
                try {
                    if (kind == 0) {
                        store.write(Cancellation.NEVER, transaction -> transaction.setRules(quads.pick(RULES)));
                    } else {
                        List<Statement> added = owl
                                ? notAboutType(ontology)
                                : Stream.generate(quads::next).limit(4).toList();
                        Stores.commit(
                                store,
                                asserted.stream()
                                        .filter(quad -> kind == 1 || random.nextInt(5) == 0)
                                        .toList(),
                                added);
                    }
                } catch (RuleCircleException | LimitException refused) {
                    assertThat(states).as("a refused commit takes no number").containsKey(store.lastCommit());
                }
                if (random.nextInt(4) == 0) {
                    store = moved(store, folder.resolve(Integer.toString(step)), random, seed);
                }
            }
            assertThat(Stores.faults(store)).isEmpty();
            for (Map.Entry<Long, Map<Regime, Set<Statement>>> state : states.entrySet()) {
                for (Regime regime : regimes) {
                    assertThat(replay(
                                    store,
                                    state.getKey(),
                                    regime,
                                    state.getValue().get(regime)))
                            .as("from %d under %s", state.getKey(), regime)
                            .isEqualTo(Stores.quads(store, regime));
                }
            }
        } finally {
            store.close();
        }
    }

    /** In a long history, an axiom about {@code rdf:type} can make the whole vocabulary equal, and that closure takes minutes. */
    private static List<Statement> notAboutType(RandomOntology ontology) {
        return Stream.generate(ontology::quads)
                .filter(quads ->
                        quads.stream().noneMatch(quad -> quad.getObject().equals(RDF.TYPE)))
                .findFirst()
                .orElseThrow();
    }

    /** Goes on in a backup, or in what a crash leaves: every file but the newest of the outbox, which is never synced. */
    private static Store moved(Store store, Path to, Random random, int seed) throws IOException {
        try (store) {
            Store.backUp(store.path(), to);
        }
        if (random.nextBoolean()) {
            Path log = Stream.of(to.toFile().list())
                    .filter(name -> name.endsWith(".log"))
                    .map(to::resolve)
                    .findFirst()
                    .orElseThrow();
            Files.writeString(Path.of(log.toString().replaceFirst("log$", "out")), "half a chunk");
        }
        return open(to, seed);
    }

    private static void assertGone(Store store, long since) {
        assertThatThrownBy(() -> store.factFeed().new Reader(since, Regime.SIMPLE).next())
                .isInstanceOf(ChangesGoneException.class);
    }

    @Test
    void aGapIsNeverPassedOver(@TempDir Path folder) {
        try (Store store = Store.create(folder)) {
            Stores.add(store, ":a :b 1");
            assertGone(store, 1);
            keep(store, "1h");
            Stores.add(store, ":a :b 3");
            assertGone(store, 0);
            keep(store, "off");
            keep(store, "1h");
            FactFeed.Reader feed = store.factFeed().new Reader(1, Regime.SIMPLE);
            assertThat(feed.next()).map(FeedPart::commit).containsExactly(2L, 3L);
            assertThatThrownBy(feed::next).hasMessageContaining("after commit 3");
            assertThatThrownBy(() -> store.factFeed().new Reader(6, Regime.SIMPLE))
                    .hasMessageContaining("no commit 6");
            assertThatThrownBy(() -> store.factFeed().new Reader(5, Regime.OWL_RL))
                    .hasMessageContaining("maintains");
        }
    }

    @Test
    void oldCommitsGoWithTheirFilesAndCompactionErasesTheRest(@TempDir Path folder) throws Exception {
        try (Store store = open(folder, 0)) {
            keep(store, "1s");
            IntStream.range(0, 30).forEach(i -> Stores.add(store, ":a :b 'early secret " + i + "'"));
            Thread.sleep(1100);
            assertGone(store, 1);
            long files = Stream.of(folder.toFile().list())
                    .filter(name -> name.endsWith(".out"))
                    .count();
            Stores.add(store, ":a :b 'late secret'");
            assertThat(Stream.of(folder.toFile().list())
                            .filter(name -> name.endsWith(".out"))
                            .count())
                    .isLessThan(files);

            keep(store, "1h");
            long before = store.lastCommit();
            Stores.commit(store, Stores.quads(store, Regime.SIMPLE), List.of());
            assertThat(store.factFeed().new Reader(before, Regime.SIMPLE).next())
                    .isNotEmpty();
            assertThat(store.compact(Cancellation.NEVER)).hasValue(before + 1);
            assertGone(store, before);
            for (File file : folder.toFile().listFiles(File::isFile)) {
                assertThat(Files.readString(file.toPath(), StandardCharsets.ISO_8859_1))
                        .as(file.getName())
                        .doesNotContain("secret");
            }
            Stores.add(store, ":a :b :c");
            assertThat(replay(store, before + 1, Regime.SIMPLE, Set.of())).containsExactly(Turtle.quad(":a :b :c"));
        }
    }

    @Test
    void aListenerThatIsStuckHoldsUpNoWriterAndThenHearsAll(@TempDir Path folder) throws Exception {
        ThenceSail sail = new ThenceSail(folder);
        keep(sail.store(), "1h");
        CountDownLatch released = new CountDownLatch(1);
        BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        ChangeSubscription subscription = sail.follow(sail.getLastCommit(), Regime.RDFS, (commit, added, quad) -> {
            Uninterruptibles.awaitUninterruptibly(released);
            if (quad.equals(Turtle.quad(":x a :Insect"))) {
                heard.add(commit + " " + added);
            }
        });
        try (subscription) {
            Stores.add(sail.store(), ":x a :Bee . :Bee rdfs:subClassOf :Insect");
            // This one has many parts.
            Stores.add(
                    sail.store(),
                    IntStream.range(0, 5000)
                            .mapToObj(i -> ":n" + i + " :p " + i + " .")
                            .collect(Collectors.joining()));
            Stores.remove(sail.store(), ":Bee rdfs:subClassOf :Insect");
            released.countDown();
            assertThat(List.of(heard.poll(60, TimeUnit.SECONDS), heard.poll(60, TimeUnit.SECONDS)))
                    .containsExactly("2 true", "4 false");
        } finally {
            sail.shutDown();
        }
    }
}
