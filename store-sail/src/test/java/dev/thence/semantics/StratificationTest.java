package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules whose conclusions lead back to their own negation are refused, however the circle is closed and in whatever order. */
class StratificationTest {
    private static final String PREFIXES = Turtle.PREFIXES + "PREFIX owl: <" + OWL.NAMESPACE + "> ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
:st :a | :st :b | :st :c | :st :d | :a owl:sameAs :d | :c owl:sameAs :b
:st :a | :st :b | :st :c | :st :d | :c owl:sameAs :b | :a owl:sameAs :d
:st :a | :st :b | :st :c | :st :d | :a owl:sameAs :d | :f a owl:FunctionalProperty . :y :f :c , :b
:p :v  | :q :v  | :r :v  | :s :v  | :p owl:sameAs :s | :r owl:sameAs :q
a :A   | a :B   | a :C   | a :D   | :A sc :D         | :C owl:sameAs :B
""")
    void theCommitThatClosesACircleIsRefused(
            String head,
            String absent,
            String otherHead,
            String otherAbsent,
            String first,
            String second,
            @TempDir Path folder) {
        String rule = "RULE { ?x %s } WHERE { ?x a :P . NOT { ?x %s } } ";
        try (Store store = Store.create(folder)) {
            store.write(() -> {}, transaction -> {
                transaction.maintain(Regime.OWL_RL);
                transaction.setRules(PREFIXES + rule.formatted(head, absent) + rule.formatted(otherHead, otherAbsent));
            });
            Stores.add(store, ":x a :P");
            assertThatThrownBy(() -> Stores.add(store, PREFIXES + first + " . " + second))
                    .hasMessageContaining("its own NOT");
            Stores.add(store, PREFIXES + first);
            Set<Statement> before = Stores.quads(store, Regime.RULES);
            assertThatThrownBy(() -> Stores.add(store, PREFIXES + second))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("its own NOT", "sameAs", "Remove");
            assertThat(Stores.quads(store, Regime.RULES)).isEqualTo(before);
            assertThat(Stores.faults(store)).isEmpty();
        }
    }
}
