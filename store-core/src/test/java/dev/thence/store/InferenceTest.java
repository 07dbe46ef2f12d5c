package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InferenceTest {
    @TempDir
    Path folder;

    private Store store;

    @BeforeEach
    void open() {
        store = Store.create(folder);
    }

    @AfterEach
    void close() {
        assertThat(Stores.faults(store)).isEmpty();
        store.close();
    }

    private boolean holds(String triple) {
        return Stores.holds(store, Regime.RDFS, triple);
    }

    @Test
    void cuttingAChainKeepsTheRestOfIt() {
        Stores.add(store, ":g { :a sc :b . :b sc :c . :c sc :d }");
        Stores.remove(store, ":g { :a sc :b }");
        assertThat(List.of(":b sc :d", ":c sc :d", ":d sc :d")).allMatch(this::holds);
        assertThat(holds(":a sc :d")).isFalse();
    }

    @Test
    void deletingATripleThatStillFollowsLeavesItInferred() {
        Stores.add(store, ":a sc :b . :x a :a");
        Stores.add(store, ":x a :b");
        Stores.remove(store, ":x a :b");
        assertThat(holds(":x a :b")).isTrue();
        assertThat(Stores.holds(store, Regime.SIMPLE, ":x a :b")).isFalse();
    }

    @Test
    void deletingAllThatWasLoadedLeavesAnEmptyStore() {
        List<Set<Statement>> empty = Arrays.stream(Regime.values())
                .map(regime -> Stores.quads(store, regime))
                .toList();
        String data = ":a sc :b . :b sc :a . :p rdfs:range :a ; sp :q . :x :p :y , 1 ; rdf:_3 _:z . :g { :y a :b }";
        Stores.add(store, data);
        Stores.remove(store, data);
        assertThat(Arrays.stream(Regime.values()).map(regime -> Stores.quads(store, regime)))
                .isEqualTo(empty);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        :a sc :b . :b sc :a . :b sc :c . :x a :a                       | :b sc :c            | :x a :c
        :p sp :q . :q sp sp . :p :p :q                                 | :p sp :q            | :p sp :q
        :p sp :q . :q sp :r . :r sp sp . :p :p :r                      | :p sp :q            | :p sp :r
        :x a :x . :x sc rdfs:Datatype . rdfs:Literal sc rdfs:Datatype  | :x sc rdfs:Datatype | :x sc rdfs:Literal
        :x rdf:_7 :y                                                   | :x rdf:_7 :y        | rdf:_7 a rdf:Property
        """)
    void nothingHoldsItselfUp(String data, String deleted, String gone) {
        Stores.add(store, data);
        assertThat(holds(gone)).isTrue();
        Stores.remove(store, deleted);
        assertThat(holds(gone)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        :p sp _:b . _:b rdfs:domain :c . :x :p :y                | :x a :c
        :has a rdfs:ContainerMembershipProperty . :x :has :y     | :x rdfs:member :y
        :x rdf:_2 :y                                             | :x rdfs:member :y
        :broader sp sc . :a :broader :b . :x a :a                | :x a :b
        :p rdfs:range rdfs:Datatype . :x :p "v" . :c sc "v"      | :c sc rdfs:Literal
        """)
    void rulesRunOverGeneralisedTriples(String data, String conclusion) {
        Stores.add(store, data);
        assertThat(holds(conclusion)).isTrue();
    }

    @Test
    void aConsequenceLivesInTheGraphOfItsSourceUnlessItIsAboutTheSchema() {
        Stores.add(store, ":schema { :a sc :b } :data { :x a :a }");
        assertThat(Stores.quads(store, Regime.RDFS))
                .containsAll(Turtle.parse(":b a rdfs:Class . :data { :x a :b . :a a rdfs:Class }"))
                .doesNotContainAnyElementsOf(Turtle.parse(
                        ":x a :a , :b . :a sc :b . :schema { :x a :b } :data { :b a rdfs:Class . :a sc :b }"));
    }

    @Test
    void aChainOfAThousandClassesIsClosed() {
        Stores.add(
                store,
                IntStream.range(0, 1000)
                        .mapToObj(i -> ":c" + i + " sc :c" + (i + 1) + " .")
                        .collect(Collectors.joining(" ", ":x a :c0 . ", "")));
        try (Snapshot snapshot = store.snapshot()) {
            assertThat(new QuadPattern(Turtle.iri("x"), RDF.TYPE, Turtle.iri("c1000"), null, Regime.RDFS)
                            .scan(snapshot)
                            .next())
                    .isTrue();
        }
    }
}
