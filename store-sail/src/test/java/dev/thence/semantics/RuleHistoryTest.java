package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.thence.InputException;
import dev.thence.NaiveReasoner;
import dev.thence.NaiveRules;
import dev.thence.NaiveStrata;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.LimitException;
import dev.thence.sparql.budget.Budget;
import dev.thence.storage.file.Disk;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random histories of data, ontology and rules, beside the naive reasoner after every commit. */
class RuleHistoryTest {
    private static final int MANY_CHECKS = 20_000;
    private static final int MAX_FACTS = 10_000;

    private Store store;
    private Set<Statement> asserted = new LinkedHashSet<>();
    private List<NaiveRules.Rule> rules = List.of();
    private boolean owl;

    // What the store is working on, which may not have been committed.
    private Set<Statement> pending = asserted;
    private List<NaiveRules.Rule> pendingRules = rules;

    private final AtomicInteger checks = new AtomicInteger();

    static IntStream seeds() {
        // The last history leaves a group of restrictions which a closure made afresh lacks, and a literal that is
        // their member.
        return IntStream.concat(Seeds.range(3).skip(Integer.getInteger("thence.from", 0)), IntStream.of(2650))
                .distinct();
    }

    @AfterEach
    void close() {
        store.close();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyRegimeMatchesTheNaiveReasonerAndEveryProofIsValid(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomOntology ontology = new RandomOntology(random);
        // Few names can be equal here, so most seeds let even a pair count as a large group.
        Tuning tuning = (seed % 16 == 15 ? Stores.TINY : Tuning.standard()).withMaxTwins(new int[] {1, 2, 8}[seed % 3]);
        Supplier<Store> open = () -> new Store(folder, true, tuning, new Disk());
        store = open.get();
        for (int step = 0; step < 6; step++) {
            change(ontology, random, step == 0);
            if (random.nextInt(8) == 0) {
                store.compact();
            }
            if (random.nextInt(8) == 0) {
                store.close();
                store = open.get();
            }
            compare(ontology);
        }
        assertThat(Stores.faults(store)).isEmpty();
    }

    @Test
    void aClassThatIsTheRulesOwnVariableStaysWhileAnotherPremiseGivesIt(@TempDir Path folder) {
        store = Store.create(folder);
        String text = "RULE { ?x a ?x } WHERE { ?x a :c } RULE { ?x a ?x } WHERE { ?x a :d }";
        store.write(() -> {}, transaction -> transaction.setRules(Turtle.PREFIXES + text));
        Stores.add(store, ":x a :c , :d");
        Stores.remove(store, ":x a :c");
        assertThat(Stores.holds(store, Regime.RULES, ":x a :x")).isTrue();
    }

    @Test
    void aNegationBlocksAConclusionThroughFactsOfAnyRank(@TempDir Path folder) {
        store = Store.create(folder);
        String text = """
                RULE { ?x :b ?y } WHERE { ?x :a ?y }
                RULE { ?x :c ?y } WHERE { ?x :b ?y }
                RULE { ?y a :Calm } WHERE { ?y a :Node NOT { ?x :c ?y . ?x a :Loud } }""";
        store.write(() -> {}, transaction -> transaction.setRules(Turtle.PREFIXES + text));
        Stores.add(store, ":x :a :y . :y a :Node");
        assertThat(Stores.holds(store, Regime.RULES, ":y a :Calm")).isTrue();
        Stores.add(store, ":x a :Loud");
        assertThat(Stores.holds(store, Regime.RULES, ":y a :Calm")).isFalse();
    }

    /**
     * A rare ontology makes the standard's own names equal. Nearly every triple of them then holds, which is millions, and far more
     * than the naive reasoner could confirm. Such a history is reported as given up, but only on that reasoner's word.
     */
    private void limitWork() {
        int count = checks.incrementAndGet();
        Supplier<String> state = () -> pending + " and " + RandomOntology.text(pendingRules);
        Assumptions.assumeFalse(
                count % MANY_CHECKS == 0 && NaiveRules.outgrows(pending, pendingRules, MAX_FACTS),
                () -> "the closure is too large to compare, with " + state.get());
        if (count > 100 * MANY_CHECKS) {
            throw new AssertionError("the work has no end, with " + state.get());
        }
    }

    private void change(RandomOntology ontology, Random random, boolean first) {
        Set<Statement> next = new LinkedHashSet<>(asserted);
        List<NaiveRules.Rule> nextRules = random.nextInt(first ? 2 : 6) == 0 ? ontology.rules() : rules;
        boolean nextOwl = first ? random.nextInt(4) > 0 : owl != (random.nextInt(12) == 0);
        pending = next;
        pendingRules = nextRules;
        try (Transaction transaction = store.begin(Isolation.SNAPSHOT, this::limitWork)) {
            for (int i = random.nextInt(4); i > 0 && !next.isEmpty(); i--) {
                Statement doomed = ontology.pick(List.copyOf(next));
                next.remove(doomed);
                Stores.remove(transaction, doomed);
            }
            for (int i = first ? 6 + random.nextInt(10) : random.nextInt(4); i > 0; i--) {
                ontology.quads().stream().filter(next::add).forEach(quad -> Stores.add(transaction, quad));
            }
            transaction.maintain(nextOwl ? Regime.OWL_RL : Regime.RDFS);
            transaction.setRules(RandomOntology.text(nextRules));
            if (random.nextInt(4) == 0) {
                try (Snapshot own = store.under(Regime.RULES, transaction.snapshot(), this::limitWork)) {
                    answer(own, Regime.RULES, next, nextOwl, nextRules);
                }
            }
            checkDelta(transaction);
            if (random.nextInt(10) > 0) {
                transaction.commit();
                asserted = next;
                rules = nextRules;
                owl = nextOwl;
            }
        } catch (InputException refused) {
            Assumptions.assumeFalse(
                    NaiveRules.outgrows(next, nextRules, MAX_FACTS / 4), "the closure is too large to judge a refusal");
            assertThat(NaiveStrata.hasCircle(next, nextOwl, nextRules))
                    .as("%s, given %s and %s", refused.getMessage(), next, RandomOntology.text(nextRules))
                    .isTrue();

            assertThat(refused).hasMessageContaining("its own NOT");
        } catch (LimitException refused) {
            assertThat(refused).hasMessageContaining("can be read in more than");
        }
    }

    /** The two states are judged by the naive reasoner, and the delta must be their difference. */
    private void checkDelta(Transaction transaction) {
        try (Snapshot before = store.snapshot();
                Snapshot after = transaction.snapshot()) {
            for (Regime regime : Regime.values()) {
                Set<Statement> quads = Stores.quads(before, before.has(regime) ? regime : Regime.RDFS);
                LongFunction<Value> terms =
                        id -> id == 0 ? null : after.dictionary().term(id);
                transaction.delta().forEach(regime, (gained, s, p, o, g) -> {
                    Statement quad = Statements.statement(
                            (Resource) terms.apply(s), (IRI) terms.apply(p), terms.apply(o), (Resource) terms.apply(g));
                    assertThat(gained ? quads.add(quad) : quads.remove(quad))
                            .as("%s changes under %s", quad, regime)
                            .isTrue();
                });
                assertThat(Sets.symmetricDifference(
                                quads, Stores.quads(after, after.has(regime) ? regime : Regime.RDFS)))
                        .as("left out of the delta under %s", regime)
                        .isEmpty();
            }
        }
    }

    private static Set<NaiveReasoner.Fact> answer(
            Snapshot closed, Regime regime, Set<Statement> given, boolean withOwl, List<NaiveRules.Rule> own) {
        Set<Statement> quads = Stores.quads(closed, regime);
        Set<NaiveReasoner.Fact> facts = NaiveReasoner.facts(quads);
        Set<NaiveReasoner.Fact> expected = NaiveRules.closure(given, withOwl, own)
                .orElseThrow(() -> new AssertionError("these rules have no one answer, and were not refused: " + given
                        + " and " + RandomOntology.text(own)));
        assertThat(Sets.symmetricDifference(facts, expected).stream()
                        .limit(3)
                        .map(fact -> (facts.contains(fact) ? "extra " : "missing ") + fact))
                .as("%s, with OWL %s, given %s and %s", regime, withOwl, given, RandomOntology.text(own))
                .isEmpty();
        Set<Statement> ofRdfs = Stores.quads(closed, Regime.RDFS);
        Set<NaiveReasoner.Fact> known = NaiveReasoner.facts(ofRdfs);
        assertThat(Sets.symmetricDifference(quads, ofRdfs))
                .as("all else is in the unnamed graph, once")
                .allMatch(quad -> quad.getContext() == null && !known.contains(NaiveReasoner.Fact.of(quad)));
        return facts;
    }

    private void compare(RandomOntology ontology) {
        pending = asserted;
        pendingRules = rules;
        try (Snapshot snapshot = store.snapshot();
                Inquiry inquiry = new Inquiry(store, snapshot.retain(), Budget.unlimited())) {
            Stores.assertClosed(snapshot, asserted);
            for (Regime regime : rules.isEmpty() ? List.of(Regime.OWL_RL) : List.of(Regime.OWL_RL, Regime.RULES)) {
                boolean withOwl = owl || regime == Regime.OWL_RL;
                try (Snapshot closed = store.under(regime, snapshot.retain(), this::limitWork)) {
                    Set<NaiveReasoner.Fact> facts =
                            answer(closed, regime, asserted, withOwl, regime == Regime.RULES ? rules : List.of());
                    List<NaiveReasoner.Fact> ours = facts.stream()
                            .filter(fact -> fact.s().stringValue().startsWith(Turtle.BASE))
                            .toList();
                    for (int i = 0; i < Math.min(8, ours.size()); i++) {
                        NaiveReasoner.Fact fact = ontology.pick(ours);
                        Proof proof = inquiry.explain(
                                        Statements.statement((Resource) fact.s(), (IRI) fact.p(), fact.o(), null),
                                        regime)
                                .orElseThrow();
                        assertThat(fact(proof)).isEqualTo(fact);
                        check(proof, facts, Collections.newSetFromMap(new IdentityHashMap<>()));
                    }
                }
            }
        }
    }

    private static NaiveReasoner.Fact fact(Proof proof) {
        return new NaiveReasoner.Fact(
                proof.conclusion().subject(),
                proof.conclusion().predicate(),
                proof.conclusion().object());
    }

    /** A step is valid if the rule that it names draws its conclusion from its premises alone. */
    private void check(Proof proof, Set<NaiveReasoner.Fact> answer, Set<Proof> seen) {
        if (!seen.add(proof) || proof.rule().equals(Proof.ABSENT)) {
            return;
        }
        Set<NaiveReasoner.Fact> premises = proof.premises().stream()
                .filter(each -> !each.rule().equals(Proof.ABSENT))
                .map(RuleHistoryTest::fact)
                .collect(Collectors.toSet());
        String rule = proof.rule();
        Collection<NaiveReasoner.Fact> allowed = rule.equals(Proof.ASSERTED)
                ? NaiveReasoner.facts(asserted)
                : rule.matches("axiom|rdfs1")
                        ? Sets.union(
                                NaiveReasoner.OF_RDFS,
                                Set.copyOf(NaiveReasoner.membershipAxioms(fact(proof), Regime.RDFS)))
                        : NaiveRules.step(premises, rule, rules, answer);
        assertThat(allowed.contains(fact(proof)))
                .as(() -> rule + " gives " + fact(proof) + " from " + premises)
                .isTrue();
        proof.premises().forEach(premise -> check(premise, answer, seen));
    }
}
