package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.thence.NaiveReasoner;
import dev.thence.NaiveRules;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random class expressions that depend on one another in cycles, over enough individuals that the engine applies its rules in
 * bulk. Whatever it concludes that way must go when its premises do.
 */
class CrowdHistoryTest {
    private static final int CLASSES = 5;
    private static final int INDIVIDUALS = 120;

    private Random random;
    private int names;

    static IntStream seeds() {
        return Seeds.range(10);
    }

    private String anyClass() {
        return ":C" + random.nextInt(CLASSES);
    }

    private String anyProperty() {
        return ":p" + random.nextInt(2);
    }

    private String axiom() {
        String name = ":n" + names++;
        return switch (random.nextInt(6)) {
            case 0, 1 ->
                "%s owl:onProperty %s ; owl:someValuesFrom %s ; rdfs:subClassOf %s ."
                        .formatted(name, anyProperty(), anyClass(), anyClass());
            case 2 ->
                "%s rdfs:subClassOf %s . %2$s owl:onProperty %s ; owl:allValuesFrom %s ."
                        .formatted(anyClass(), name, anyProperty(), anyClass());
            case 3, 4 ->
                "%s owl:intersectionOf %s . %2$s rdf:first %s ; rdf:rest %2$sb . %2$sb rdf:first %s ; rdf:rest rdf:nil ."
                        .formatted(anyClass(), name, anyClass(), anyClass());
            default ->
                random.nextBoolean() ? ":p0 owl:inverseOf :p1 ." : anyClass() + " rdfs:subClassOf " + anyClass() + " .";
        };
    }

    /** Links stay within groups of three, so that they make many short cycles. */
    private String fact() {
        int individual = random.nextInt(INDIVIDUALS);
        return ":i" + individual + " "
                + (random.nextBoolean()
                        ? "a " + anyClass()
                        : anyProperty() + " :i" + (individual / 3 * 3 + random.nextInt(3)))
                + " .";
    }

    private List<Statement> triples(int axioms, int facts) {
        StringBuilder text = new StringBuilder("PREFIX owl: <" + OWL.NAMESPACE + "> ");
        IntStream.range(0, axioms).forEach(i -> text.append(axiom()).append('\n'));
        IntStream.range(0, facts).forEach(i -> text.append(fact()).append('\n'));
        return new ArrayList<>(Turtle.parse(text.toString()));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theClosureIsThatOfTheNaiveReasonerAfterEachCommit(int seed, @TempDir Path folder) {
        random = Seeds.random(seed);
        Set<Statement> asserted = new LinkedHashSet<>();
        try (Store store = Store.create(folder)) {
            store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
            for (int commit = 0; commit < 6; commit++) {
                boolean grows = commit % 2 == 0;
                List<Statement> added = grows ? triples(commit == 0 ? 6 : 1, commit == 0 ? 400 : 150) : List.of();
                List<Statement> removed = asserted.stream()
                        .filter(triple -> !grows && random.nextInt(isAboutIndividual(triple) ? 3 : 40) == 0)
                        .toList();
                Stores.commit(store, removed, added);
                removed.forEach(asserted::remove);
                asserted.addAll(added);

                Set<NaiveReasoner.Fact> actual = NaiveReasoner.facts(Stores.quads(store, Regime.OWL_RL));
                assertThat(Sets.symmetricDifference(
                                actual,
                                NaiveRules.closure(asserted, true, List.of()).orElseThrow()))
                        .as("after commit %d", commit)
                        .isEmpty();
            }
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    private static boolean isAboutIndividual(Statement triple) {
        return triple.getSubject().stringValue().startsWith(Turtle.BASE + "i");
    }
}
