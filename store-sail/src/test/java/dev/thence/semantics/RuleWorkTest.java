package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The work of a commit follows the triples that it affects. It is counted in calls of the commit's check, which every loop makes at
 * a steady rate, so the counts do not depend on the machine.
 */
class RuleWorkTest {
    private static final String PREFIXES = Turtle.PREFIXES + "PREFIX owl: <" + OWL.NAMESPACE + "> ";

    @TempDir
    Path folder;

    /** In the pattern, # is each number in turn, and + the next. */
    private static String each(int count, String pattern) {
        return IntStream.range(0, count)
                .mapToObj(i -> pattern.replace("#", "" + i).replace("+", "" + (i + 1)) + " . ")
                .collect(Collectors.joining());
    }

    /** Opens a store with some rules, or else some axioms of OWL. */
    private Store open(String name, String schema) {
        Store store = Store.create(folder.resolve(name));
        if (schema.startsWith("RULE")) {
            store.write(() -> {}, transaction -> transaction.setRules(PREFIXES + schema));
        } else {
            store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
            Stores.add(store, PREFIXES + schema);
        }
        return store;
    }

    private static long work(Store store, String removed, String added) {
        AtomicLong checks = new AtomicLong();
        store.write(checks::incrementAndGet, transaction -> {
            Turtle.parse(removed).forEach(quad -> Stores.remove(transaction, quad));
            Turtle.parse(added).forEach(quad -> Stores.add(transaction, quad));
        });
        return checks.get();
    }

    private static long count(Store store, String predicate) {
        return Stores.quads(store, Regime.RULES).stream()
                .filter(quad -> quad.getPredicate().getLocalName().equals(predicate))
                .filter(quad -> !quad.getSubject().equals(quad.getObject()))
                .count();
    }

    /** The work of loading the data, and that of deleting half of it. */
    private long[] loadAndDelete(String schema, String data, int size, String predicate, int conclusionsEach) {
        try (Store store = open("of" + size, schema)) {
            long before = count(store, predicate);
            long load = work(store, "", each(size, data));
            assertThat(count(store, predicate) - before).isEqualTo((long) conclusionsEach * size);
            long delete = work(store, each(size / 2, data), "");
            assertThat(count(store, predicate) - before).isEqualTo((long) conclusionsEach * size / 2);
            return new long[] {load, delete};
        }
    }

    /** Trying every pair would make it up to 16 times. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
RULE { ?a :r ?b } WHERE { ?a :v ?x . ?b :w ?y FILTER(?x = ?y) }               | :a# :v # . :b# :w #.0                 | r | 1
RULE { ?a :r ?b } WHERE { ?a :v ?x . ?b :w ?y FILTER(LCASE(?x) = LCASE(?y)) } | :a# :v 'K#' . :b# :w 'k#'             | r | 1
RULE { ?a :r ?b } WHERE { ?a :v ?x SET(?y := LCASE(?x)) ?b :w ?y }            | :a# :v 'K#' . :b# :w 'k#'             | r | 1
RULE { [ :r :made ] } WHERE { ?a :v ?x }                                      | :a# :v #                              | r | 1
RULE { ?a :r ?b } WHERE { ?a :in ?c . ?b :in ?c . ?a :v ?x . ?b :w ?x }       | :a# :in :c ; :v # . :b# :in :c ; :w # | r | 1
RULE { ?a :r :yes } WHERE { ?a :in ?c . ?b :audits ?c }                       | :a# :in :c . :b# :audits :c           | r | 1
:C owl:hasKey (:in :v)                     | :a# a :C ; :in :c ; :v # . :b# a :C ; :in :c ; :v # | sameAs | 2
:in a owl:TransitiveProperty . :c :in :d   | :a# :in :c                                          | in     | 2
""")
    void fourTimesTheTriplesTakeAboutFourTimesTheWork(
            String schema, String data, String predicate, int conclusionsEach) {
        long[] small = loadAndDelete(schema, data, 800, predicate, conclusionsEach);
        long[] large = loadAndDelete(schema, data, 3200, predicate, conclusionsEach);
        assertThat(large[0]).as("loading").isLessThan(6 * small[0]);
        assertThat(large[1]).as("deleting").isLessThan(6 * small[1]);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {":in owl:propertyChainAxiom (:in :in)", "RULE { ?a :in ?c } WHERE { ?b :in ?c . ?a :in ?b }"})
    void otherWaysToSayTransitiveCostNoMore(String schema) {
        String chain = each(300, ":a# :in :a+");
        try (Store usual = open("usual", ":in a owl:TransitiveProperty");
                Store other = open("other", schema)) {
            assertThat(work(other, "", chain)).isLessThan(2 * work(usual, "", chain));
            assertThat(count(other, "in")).isEqualTo(300 * 301 / 2);
        }
    }

    @Test
    void aFactMeetsOnlyTheRestrictionsOnItsOwnClasses() {
        String restrictions = ":K# owl:onProperty :site ; owl:someValuesFrom :A# ; rdfs:subClassOf :Sick . "
                + ":L# owl:onProperty :site ; owl:allValuesFrom :B#";
        String data = each(3000, ":x# :site :y# ; a :L7 . :y# a :A7");
        try (Store few = open("few", each(100, restrictions));
                Store many = open("many", each(1000, restrictions))) {
            assertThat(work(many, "", data)).isLessThan(2 * work(few, "", data));
            assertThat(Stream.of(":x5 a :Sick", ":y5 a :B7"))
                    .allMatch(triple -> Stores.holds(many, Regime.OWL_RL, triple));
            String links = each(2000, ":x# :site :y#");
            assertThat(work(many, links, "")).isLessThan(2 * work(few, links, ""));
            assertThat(Stream.of(":x5 a :Sick", ":y5 a :B7"))
                    .noneMatch(triple -> Stores.holds(many, Regime.OWL_RL, triple));
            assertThat(Stores.faults(many)).isEmpty();
        }
    }

    @Test
    void aFactThatOnlyANegationMatchesAffectsItsOwnGroupAlone() {
        try (Store store = open(
                "store",
                "RULE { ?c :last ?a } WHERE { ?a :by ?c ; :at ?t NOT { ?b :by ?c ; :at ?u FILTER(?u > ?t) } }")) {
            long load = work(store, "", each(3000, ":a# :by :c# ; :at 1 . :b# :by :c# ; :at 2"));
            assertThat(work(store, ":b7 :at 2", "")).isLessThan(load / 50);
            assertThat(Stores.holds(store, Regime.RULES, ":c7 :last :a7")).isTrue();
            assertThat(work(store, "", ":b7 :at 3")).isLessThan(load / 50);
            assertThat(Stores.holds(store, Regime.RULES, ":c7 :last :a7")).isFalse();
        }
    }

    @Test
    void theTermsThatClearedRulesMadeCountAsGarbage() {
        try (Store store = open(
                "store",
                "RULE { ?a :long ?t } WHERE { ?a :v ?x SET(?t := CONCAT(STR(?x), '" + "z".repeat(1000) + "')) }")) {
            Stores.add(store, each(100, ":a# :v #"));
            store.write(() -> {}, transaction -> transaction.setRules(""));
            try (Snapshot snapshot = store.snapshot()) {
                assertThat(snapshot.summary().released()).isGreaterThan(100 * 1000);
            }
        }
    }

    @Test
    void theOntologyIsCompiledOnceForAllTheProofsAfterARestart() {
        open("store", each(2000, ":K# owl:onProperty :p# ; owl:someValuesFrom :A#") + ":x :p7 :y . :y a :A7")
                .close();
        try (Store store = Store.open(folder.resolve("store"))) {
            long[] checks = new long[2];
            for (int round = 0; round < 2; round++) {
                int index = round;
                try (Snapshot snapshot = store.snapshot()) {
                    assertThat(snapshot.derivations(Regime.OWL_RL, () -> checks[index]++))
                            .isNotNull();
                }
            }
            assertThat(checks[0]).isPositive();
            assertThat(checks[1]).isZero();
        }
    }
}
