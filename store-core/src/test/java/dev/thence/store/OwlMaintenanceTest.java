package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.quad.TripleView;
import dev.thence.store.layer.Snapshot;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases of keeping OWL 2 RL current that random histories reach only once in thousands. */
class OwlMaintenanceTest {
    private static final String OWL_PREFIX = "PREFIX owl: <" + OWL.NAMESPACE + "> ";

    private Store store;

    @BeforeEach
    void open(@TempDir Path folder) {
        store = Store.create(folder);
        store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
    }

    @AfterEach
    void close() {
        store.close();
    }

    private void replace(String removed, String added) {
        Stores.commit(store, Turtle.parse(OWL_PREFIX + removed), Turtle.parse(OWL_PREFIX + added));
    }

    private boolean holds(String triple) {
        return Stores.holds(store, Regime.OWL_RL, OWL_PREFIX + triple);
    }

    @Test
    void aNewTripleSupportsNothingByAnAxiomThatGoesInTheSameCommit() {
        Stores.add(store, OWL_PREFIX + ":p rdfs:range :C ; owl:inverseOf :q . :x :q :a");
        assertThat(holds(":x a :C")).isTrue();
        replace(":p rdfs:range :C . :x :q :a", ":b :p :x");
        assertThat(holds(":x a :C")).isFalse();
        assertThat(Stores.faults(store)).isEmpty();
    }

    @Test
    void assertingAPremiseDoesNotSaveWhatFollowedByAnAxiomThatGoes() {
        Stores.add(store, OWL_PREFIX + ":p rdfs:range :C ; owl:inverseOf :q . :x :q :a");
        replace(":p rdfs:range :C", ":a :p :x");
        assertThat(holds(":x a :C")).isFalse();
        assertThat(Stores.faults(store)).isEmpty();
    }

    private static String each(int from, int to, String pattern) {
        return IntStream.range(from, to)
                .mapToObj(i -> pattern.replace("#", "" + i))
                .collect(Collectors.joining(" . "));
    }

    private void assertCousins(int from, int to) {
        try (Snapshot snapshot = store.snapshot()) {
            Set<Statement> expected =
                    new HashSet<>(Turtle.parse(each(from, to, ":a# :cousin :c# ; a :Related") + " . :a" + from
                            + " :cousin :other . :other :parent :b" + from + " ." + each(from, to, ":c# :parent :b#")));
            assertThat(Stores.quads(snapshot, Regime.OWL_RL).stream()
                            .filter(quad -> quad.getPredicate().getLocalName().matches("cousin|parent")
                                    || (quad.getPredicate().equals(RDF.TYPE)
                                            && quad.getObject().stringValue().endsWith("Related")))
                            .collect(Collectors.toSet()))
                    .isEqualTo(expected);
        }
        assertThat(Stores.faults(store)).isEmpty();
    }

    /** The sizes fill a batch exactly, pass it by one, and make rounds that are indexed a predicate at a time. */
    @ParameterizedTest
    @ValueSource(ints = {8, 9, 72, 4680, 4681})
    void rulesJoinWhatOtherRulesConcludeAtAnySize(int count) {
        Stores.add(store, OWL_PREFIX + """
                :parent owl:inverseOf :child . :aunt owl:inverseOf :niece . :kin owl:inverseOf :kinOf .
                :cousin owl:propertyChainAxiom (:aunt :kin) . :parent rdfs:subPropertyOf :kinOf .
                :Related owl:onProperty :cousin ; owl:someValuesFrom owl:Thing .
                :other owl:sameAs :c0 .
                """ + each(0, count, ":b# :niece :a# ; :child :c#"));
        assertCousins(0, count);
        replace(
                ":other owl:sameAs :c0 ." + each(0, count / 2, ":b# :niece :a# ; :child :c#"),
                ":other owl:sameAs :c" + count / 2);
        assertCousins(count / 2, count);
    }

    @Test
    void theAxiomsOfAMembershipPropertyComeAndGoWithItsLastUse() {
        Stores.add(store, OWL_PREFIX + "rdf:_7 owl:inverseOf :in . :x :in :bag");
        assertThat(holds(":bag rdfs:member :x")).isTrue();
        assertThat(holds("rdf:_7 a rdfs:ContainerMembershipProperty")).isTrue();
        replace("rdf:_7 owl:inverseOf :in", ":x :in :box");
        assertThat(holds("rdf:_7 a rdfs:ContainerMembershipProperty")).isFalse();
        assertThat(Stores.faults(store)).isEmpty();
    }

    private static String values(int count) {
        return IntStream.range(0, count).mapToObj(i -> ":v" + i).collect(Collectors.joining(", ", " :x :p ", " ."));
    }

    private long count(String subject, IRI predicate) {
        try (Snapshot snapshot = store.snapshot()) {
            TripleView view = new TripleView(snapshot, Regime.OWL_RL, () -> {});
            return view.count(view.id(Turtle.iri(subject)), view.id(predicate), TripleView.ANY);
        }
    }

    /** The axiom comes last, so that this one fact leads to every pair of the values. */
    @ParameterizedTest
    @ValueSource(strings = {":x a :C", ":p a owl:FunctionalProperty"})
    void thousandsOfNamesBecomeEqualAndPartAgain(String cause) {
        Stores.add(
                store,
                OWL_PREFIX + ":C owl:onProperty :p ; owl:maxCardinality 1 ." + values(3000)
                        + each(0, 3000, ":v# rdfs:label 'v#'"));
        Stores.add(store, OWL_PREFIX + cause);
        assertThat(List.of(count("v7", OWL.SAMEAS), count("v2999", RDFS.LABEL))).containsOnly(3000L);
        Stores.remove(store, ":x :p :v0");
        assertThat(List.of(count("v0", OWL.SAMEAS), count("v7", OWL.SAMEAS), count("v2999", RDFS.LABEL)))
                .containsExactly(1L, 2999L, 2999L);
        assertThat(Stores.faults(store)).isEmpty();
        Stores.remove(store, OWL_PREFIX + cause);
        assertThat(List.of(count("v7", OWL.SAMEAS), count("v2999", RDFS.LABEL))).containsOnly(1L);
    }

    @Test
    void aLongChainOfEqualNamesSplitsWhereItLosesALink() {
        Stores.add(
                store,
                OWL_PREFIX
                        + IntStream.range(0, 2500)
                                .mapToObj(i -> ":v" + i + " owl:sameAs :v" + (i + 1) + " .")
                                .collect(Collectors.joining()));
        assertThat(count("v2500", OWL.SAMEAS)).isEqualTo(2501);
        Stores.remove(store, OWL_PREFIX + ":v1499 owl:sameAs :v1500");
        assertThat(List.of(count("v0", OWL.SAMEAS), count("v2500", OWL.SAMEAS))).containsExactly(1500L, 1001L);
        assertThat(Stores.faults(store)).isEmpty();
    }
}
