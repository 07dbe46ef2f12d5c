package dev.thence.rdf12;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.NaiveReasoner;
import dev.thence.RandomQuads;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.storage.file.Disk;
import dev.thence.store.Store;
import dev.thence.store.layer.Tuning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random histories of annotations under rules and OWL, beside the same rules written in Java. */
class AnnotatedHistoryTest {
    private static final String RULES = Turtle.expand("""
            RULE { ?s :believed ?o } WHERE { ?r :p <<( ?s ?p ?o )>> . ?r :q :n0 }
            RULE { ?s :confirmed ?o } WHERE { ?s :q ?o . [] :p <<( ?s :q ?o )>> }
            RULE { ?s :unsourced ?o } WHERE { ?s :q ?o NOT { [] :p <<( ?s :q ?o )>> } }
            RULE { ?s :deep ?o } WHERE { [] :p <<( ?s :p <<( [] :q ?o )>> )>> }
            RULE { ?s :quoted <<( ?s :said ?o )>> } WHERE DATA { ?s :q ?o }
            RULE { ?s :unquoted ?o } WHERE { [] :quoted <<( ?s :said ?o )>> }
            """);

    private static final IRI P = Turtle.iri("p");
    private static final IRI Q = Turtle.iri("q");

    static IntStream seeds() {
        return Seeds.range(5);
    }

    private static Statement quad(Random random) {
        Resource subject = Turtle.iri("n" + random.nextInt(3));
        Value object = Turtle.iri("n" + random.nextInt(3));
        if (random.nextBoolean()) {
            Statement inner = quad(random);
            object = Values.triple(inner.getSubject(), inner.getPredicate(), inner.getObject());
        }
        return Statements.statement(subject, random.nextBoolean() ? P : Q, object, null);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theConclusionsAreRightAfterEveryCommit(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        List<Statement> asserted = new ArrayList<>();
        try (Store store = new Store(folder, true, seed % 3 == 0 ? Stores.TINY : Tuning.standard(), new Disk())) {
            store.write(() -> {}, transaction -> {
                transaction.maintain(seed % 2 == 0 ? Regime.OWL_RL : Regime.RDFS);
                transaction.setRules(RULES);
            });
            for (int commit = 0; commit < 15; commit++) {
                List<Statement> removed =
                        asserted.stream().filter(quad -> random.nextInt(5) == 0).toList();
                List<Statement> added = Stream.generate(() -> quad(random))
                        .limit(random.nextInt(8))
                        .toList();
                Stores.commit(store, removed, added);
                asserted.removeAll(removed);
                asserted.addAll(added);
                if (random.nextInt(5) == 0) {
                    store.compact(() -> {});
                }
                assertThat(Stores.quads(store, Regime.RULES).stream()
                                .filter(quad ->
                                        quad.getPredicate().getNamespace().equals(Turtle.BASE)))
                        .as("given %s", asserted)
                        .containsExactlyInAnyOrderElementsOf(conclusions(asserted));
            }
            assertThat(Stores.holds(store, Regime.RULES, ":said a rdf:Property"))
                    .isEqualTo(asserted.stream()
                            .anyMatch(quad -> quad.getPredicate().equals(Q)));
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    /** The store's own check works the closure out afresh. */
    @ParameterizedTest
    @MethodSource("seeds")
    void owlKeepsItsClosureWithTripleTermsInEveryRole(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomQuads quads = new RandomQuads(random, true);
        List<Statement> asserted = new ArrayList<>();
        try (Store store = Store.create(folder)) {
            store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
            for (int commit = 0; commit < 6; commit++) {
                List<Statement> removed =
                        asserted.stream().filter(quad -> random.nextInt(3) == 0).toList();
                Statement other = quads.next();
                List<Statement> added = List.of(
                        quads.next(),
                        Statements.statement(
                                other.getSubject(),
                                quads.pick(List.of(OWL.SAMEAS, OWL.INVERSEOF, OWL.EQUIVALENTCLASS, P)),
                                other.getObject(),
                                null));
                Stores.commit(store, removed, added);
                asserted.removeAll(removed);
                asserted.addAll(added);
                assertThat(NaiveReasoner.facts(Stores.quads(store, Regime.OWL_RL))
                                .containsAll(NaiveReasoner.closure(asserted, Regime.RDFS)))
                        .as("given %s", asserted)
                        .isTrue();
            }
            assertThat(Stores.faults(store)).as("given %s", asserted).isEmpty();
        }
    }

    @Test
    void aConstantTripleTermIsListedWhenARuleFirstConcludesIt(@TempDir Path folder) {
        try (Store store = Store.create(folder)) {
            store.write(
                    () -> {},
                    transaction -> transaction.setRules(
                            Turtle.expand("RULE { ?s :claims <<( :a :b :c )>> } WHERE { ?s :p ?o }")));
            Stores.add(store, ":x :p :y");
            assertThat(Stores.holds(store, Regime.RULES, ":x :claims <<( :a :b :c )>>"))
                    .isTrue();
            assertThat(Stores.faults(store)).isEmpty();
            Stores.remove(store, ":x :p :y");
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    private static Set<Statement> conclusions(List<Statement> asserted) {
        Set<Statement> all = new HashSet<>(asserted);
        for (Statement quad : asserted) {
            Resource s = quad.getSubject();
            Value o = quad.getObject();
            if (quad.getPredicate().equals(Q)) {
                boolean sourced = asserted.stream()
                        .anyMatch(other -> other.getPredicate().equals(P)
                                && other.getObject().equals(Values.triple(s, Q, o)));
                all.add(triple(s, sourced ? "confirmed" : "unsourced", o));
                all.add(triple(s, "quoted", Values.triple(s, Turtle.iri("said"), o)));
                all.add(triple(s, "unquoted", o));
            } else if (o instanceof Triple term) {
                if (asserted.contains(triple(s, "q", Turtle.iri("n0")))) {
                    all.add(triple(term.getSubject(), "believed", term.getObject()));
                }
                if (term.getPredicate().equals(P)
                        && term.getObject() instanceof Triple inner
                        && inner.getPredicate().equals(Q)) {
                    all.add(triple(term.getSubject(), "deep", inner.getObject()));
                }
            }
        }
        return all;
    }

    private static Statement triple(Resource subject, String property, Value object) {
        return Statements.statement(subject, Turtle.iri(property), object, null);
    }
}
