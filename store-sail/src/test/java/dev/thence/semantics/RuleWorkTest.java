package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.quad.Index;
import dev.thence.storage.Table;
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
        if (schema.startsWith("RULE") || schema.startsWith("CONSTRUCT")) {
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
            Turtle.parse(added.isEmpty() ? "" : PREFIXES + added).forEach(quad -> Stores.add(transaction, quad));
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
            RULE { ?a :r ?t } WHERE { SELECT ?a (SUM(?x) AS ?t) { ?a :in/:v ?x } GROUP BY ?a } | :a# :in :b# , :c . :b# :v # | r | 1
            RULE { ?a :r ?b } WHERE { { ?a :v ?b } UNION { GRAPH ?g { ?a :w ?b } } MINUS { ?b :in+ :c } } | :a# :v :b# | r | 1
            CONSTRUCT { ?a :r ?b } WHERE { ?a :v ?x BIND(LCASE(?x) AS ?y) ?b :w ?y }      | :a# :v 'K#' . :b# :w 'k#'             | r | 1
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

    private static long stored(Store store, Index... indexes) {
        try (Snapshot snapshot = store.snapshot()) {
            return Stream.of(indexes)
                    .flatMap(index -> snapshot.tables(index).stream())
                    .mapToLong(Table::rows)
                    .sum();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    :p a owl:ObjectProperty . :X a owl:Class | :C# sc [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :X ] |
    :y a :Y                                  | :C# sc [ a owl:Restriction ; owl:onProperty :p ; owl:hasValue :x ]       | :y :p :x
    :X a owl:Class | :C# sc [ owl:onProperty :p ; owl:allValuesFrom [ owl:onProperty :q ; owl:someValuesFrom :X ] ]     |
    :X a owl:Class | :C# owl:equivalentClass [ owl:intersectionOf ( :D# [ owl:onProperty :p ; owl:someValuesFrom :X ] ) ] |
    :k a owl:InverseFunctionalProperty       | :a# :k 'none' ; rdfs:label 'a#' ; :knows :a+ |
    :k a owl:FunctionalProperty              | :a# :k # , 0 |
    :y a :Y                                  | :a# owl:sameAs :a+ ; rdfs:label 'a#' |
    """)
    void fourTimesAGroupTakesAboutFourTimesTheWorkAndTheRoom(String schema, String member, String later) {
        long[][] costs = new long[2][];
        for (int size : new int[] {600, 2400}) {
            try (Store store = open("of" + size, schema)) {
                long work = work(store, "", each(size, member)) + (later == null ? 0 : work(store, "", later));
                costs[size / 2400] = new long[] {work, stored(store, Index.OWL_SPO, Index.OWL_PATH_SPO)};
            }
        }
        assertThat(costs[1][0]).as("work").isLessThan(7 * costs[0][0]);
        assertThat(costs[1][1]).as("rows").isLessThan(7 * costs[0][1]);
    }

    @Test
    void anEditToTheOntologyCostsWhatItChanges() {
        try (Store store = open("store", ":K0 a owl:Class")) {
            long load = work(
                    store,
                    "",
                    each(3000, ":K# a owl:Class ; sc :Top , [ owl:onProperty :p ; owl:someValuesFrom :K+ ]"));
            assertThat(work(store, "", ":Leaf a owl:Class ; sc :K7 . :x a :Leaf"))
                    .isLessThan(load / 100);
            assertThat(work(store, "", ":New owl:intersectionOf ( :Leaf :K7 )")).isLessThan(load / 100);
            assertThat(Stores.holds(store, Regime.OWL_RL, ":x a :New")).isTrue();
        }
    }

    @Test
    void theStoresOwnRulesKeepNoCopyOfWhatOwlConcludes() {
        try (Store store = open("store", ":p owl:inverseOf :q . " + each(1000, ":a# :p :b#"))) {
            store.write(
                    () -> {}, transaction -> transaction.setRules(PREFIXES + "RULE { ?y :p :c } WHERE { :b7 :q ?y }"));
            assertThat(Stores.holds(store, Regime.RULES, ":c :q :a7")).isTrue();
            assertThat(stored(store, Index.RULES_SPO, Index.RULES_PATH_SPO)).isLessThan(10);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RULE { [ :r :made ] } WHERE { ?a :v ?x ; :in ?c }",
                "RULE { ?c :r ?t } WHERE { SELECT ?c (SUM(?x) AS ?t) { ?a :v ?x ; :in ?c } GROUP BY ?c }",
                "RULE { ?c :r :big } WHERE { SELECT ?c { ?a :v ?x ; :in ?c } GROUP BY ?c HAVING (SUM(?x) > 0) }"
            })
    void losingOnePremiseCostsLittleBesideTheLoad(String rule) {
        try (Store store = open("store", rule)) {
            long load = work(store, "", each(20_000, ":a# :v + ; :in :c#"));
            assertThat(work(store, ":a7 :v 8", "")).isLessThan(load / 30);
            assertThat(count(store, "r")).isEqualTo(19_999);
        }
    }
}
