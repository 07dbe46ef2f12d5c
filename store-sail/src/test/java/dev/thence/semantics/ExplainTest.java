package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.RandomQuads;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.quad.Index;
import dev.thence.quad.Scan;
import dev.thence.quad.SupportCounts;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExplainTest {
    static IntStream seeds() {
        return Seeds.range(5);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyProofIsValidAndShortestAndTheSourcesAreWhatIsCounted(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomQuads quads = new RandomQuads(random);
        Set<Statement> asserted =
                Stream.generate(quads::next).limit(3 + random.nextInt(12)).collect(Collectors.toSet());
        ProofChecker checker = new ProofChecker(asserted);
        Map<Fact, Integer> least = checker.leastCosts();
        try (Store store = Store.create(folder)) {
            Set<Statement> axiomatic = Stores.quads(store, Regime.RDFS);
            Stores.commit(store, List.of(), asserted);
            List<Statement> all = Stores.quads(store, Regime.RDFS).stream()
                    .map(Statements::stripContext)
                    .distinct()
                    .sorted(Comparator.comparing(Object::toString))
                    .toList();
            try (Inquiry inquiry = new Inquiry(store, store.snapshot(), new Budget(Duration.ZERO))) {
                List<Statement> news = all.stream()
                        .filter(triple -> !axiomatic.contains(triple))
                        .toList();
                for (Statement triple : Stream.concat(
                                news.stream().limit(150),
                                Stream.generate(() -> quads.pick(all)).limit(10))
                        .toList()) {
                    Proof proof = inquiry.explain(triple).orElseThrow();
                    assertThat(proof.conclusion()).isEqualTo(Fact.of(triple));
                    assertThat(checker.check(proof, Set.of()))
                            .as("%s given %s", proof, asserted)
                            .isEqualTo(least.get(Fact.of(triple)));
                }
                for (int i = 0; i < 10; i++) {
                    checkSources(store, inquiry, quads.pick(i < 2 || news.isEmpty() ? all : news));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void withTripleTermsEveryFactHasAProofAndItsSourcesAreWhatIsCounted(int seed, @TempDir Path folder) {
        RandomQuads quads = new RandomQuads(Seeds.random(seed), true);
        Set<Statement> asserted =
                Stream.generate(quads::next).limit(3 + seed % 10).collect(Collectors.toSet());
        try (Store store = Store.create(folder)) {
            Set<Statement> axiomatic = Stores.quads(store, Regime.RDFS);
            Stores.commit(store, List.of(), asserted);
            List<Statement> news = Stores.quads(store, Regime.RDFS).stream()
                    .filter(quad -> !axiomatic.contains(quad))
                    .sorted(Comparator.comparing(Object::toString))
                    .toList();
            try (Inquiry inquiry = new Inquiry(store, store.snapshot(), new Budget(Duration.ZERO))) {
                for (Statement triple :
                        Stream.generate(() -> quads.pick(news)).limit(12).toList()) {
                    Set<Fact> premises = inquiry.explain(triple).orElseThrow().assertions();
                    assertThat(asserted.stream().map(Fact::of)).containsAll(premises);
                    checkSources(store, inquiry, triple);
                }
            }
        }
    }

    private static void checkSources(Store store, Inquiry inquiry, Statement triple) {
        List<Proof> sources = new ArrayList<>();
        inquiry.sources(triple, sources::add);
        QuadPattern pattern =
                new QuadPattern(triple.getSubject(), triple.getPredicate(), triple.getObject(), null, Regime.RDFS);
        try (Snapshot snapshot = store.snapshot();
                Transaction transaction = store.begin(Isolation.SNAPSHOT)) {
            long counted = 0;
            for (Scan quad = pattern.scan(snapshot); quad.next(); ) {
                counted += SupportCounts.count(
                        snapshot.cursor(Index.SPOG).get(quad.get(0), quad.get(1), quad.get(2), quad.get(3)));
            }
            assertThat(sources).as("%s", triple).hasSize((int) counted);
            List<Proof> assertions = sources.stream()
                    .filter(source -> source.rule().equals(Proof.ASSERTED))
                    .toList();
            assertions.forEach(source -> transaction.remove(
                    source.conclusion().subject(),
                    source.conclusion().predicate(),
                    source.conclusion().object(),
                    source.graphs().get(0)));
            try (Snapshot after = transaction.snapshot()) {
                // An axiom cannot be deleted, so only a triple that rests on none is sure to go.
                assertThat(assertions.size() == sources.size()
                                && pattern.scan(after).next())
                        .as("%s outlives its sources", triple)
                        .isFalse();
            }
        }
    }
}
